import { callAction } from "../support/actions";
import { PASSWORD } from "../support/installation";
import { ADMIN, expect, expectAccessible, hydrated, signIn, test } from "./fixtures";

test("too many attempts file a report, the address gets 403, and an admin clears it", async ({
  page,
  doorward,
  visitorFrom,
}) => {
  const key = await doorward.createKey("client");
  const cast = async () =>
    (await doorward.request("/api/v1/attempts", { key, json: { ip: "127.0.0.2" } })).json;
  const visitor = await visitorFrom("127.0.0.2");
  await signIn(page);
  await expect(page.getByText("Send your first attempt")).toBeVisible();
  await expectAccessible(page);

  for (let count = 0; count < 10; count++) expect(await cast()).toMatchObject({ blocked: false });
  await visitor.goto("/spam-reports");
  await expect(visitor).toHaveURL(/\/sign-in$/);
  expect(await cast()).toEqual({ blocked: true, filed: true, remaining: 0 });

  await visitor.setExtraHTTPHeaders({ "x-forwarded-for": "198.51.100.1" });
  expect((await visitor.goto("/spam-reports"))!.status()).toBe(403);
  await expect(visitor.getByRole("heading")).toHaveText("Your address is blocked");
  await expectAccessible(visitor);

  // No reload: the list updates by itself.
  await page.getByRole("row", { name: "127.0.0.2" }).getByRole("button", { name: "Clear" }).click();
  await page.getByRole("button", { name: "Clear report" }).click();
  await expect(page.getByText("No active reports")).toBeVisible();
  await visitor.goto("/spam-reports");
  await expect(visitor).toHaveURL(/\/sign-in$/);
});

test("a viewer has no Clear button, and the action refuses them when called directly", async ({
  page,
  doorward,
}) => {
  await doorward.createUser("viewer@example.com", "viewer");
  await doorward.cli("block", "203.0.113.77");
  await signIn(page, "viewer@example.com");
  await expect(page.getByRole("link", { name: "Within 203.0.113.0/24" })).toBeVisible();
  await expect(page.getByRole("button", { name: /Clear|Block/ })).toHaveCount(0);
  expect(await page.content()).not.toContain("113.77");
  await page.goto("/spam-reports/1");
  await expect(page.getByText("R-1")).toBeVisible();
  await expect(page.getByRole("button", { name: /Clear|Allow|Widen|Change/ })).toHaveCount(0);
  expect(await page.content()).not.toContain("113.77");

  const cookie = (await page.context().cookies()).map(({ name, value }) => `${name}=${value}`).join("; ");
  expect(
    await callAction(doorward.url, "clearReportsAction", { ids: ["1"] }, { headers: { cookie } }),
  ).toMatchObject({
    ok: false,
    error: "forbidden",
    reasons: [{ policy: "spamReport", rule: "clear", code: "missing_permission" }],
  });
  await page.reload();
  await expect(page.getByText("Active", { exact: true })).toBeVisible();
});

test("an admin who blocks their own address is warned first, and can still clear it", async ({
  doorward,
  visitorFrom,
}) => {
  const page = await visitorFrom("127.0.0.3");
  const status = async () => (await doorward.request("/spam-reports", { from: "127.0.0.3" })).status;
  await signIn(page);
  await page.getByRole("button", { name: "Block an address" }).click();
  await page.getByLabel("Address", { exact: true }).fill("127.0.0.3");
  await page.getByRole("button", { name: "Block", exact: true }).click();
  await expect(page.getByText("This covers your own address")).toBeVisible();
  expect(await status()).toBe(307);
  await page.getByLabel("Block my own address too").check();
  await page.getByRole("button", { name: "Block", exact: true }).click();
  await expect(page.getByRole("link", { name: "127.0.0.3" })).toBeVisible();
  expect(await status()).toBe(403);

  await page.getByRole("button", { name: "Sign out" }).click();
  await page.waitForURL("**/sign-in");
  await signIn(page);
  await page.getByRole("button", { name: "Clear", exact: true }).click();
  await page.getByRole("button", { name: "Clear report" }).click();
  await expect(page.getByText("No active reports")).toBeVisible();
  expect(await status()).toBe(307);
});

test("signing in says what is wrong, returns to the page asked for, and works at localhost too", async ({
  page,
  doorward,
}) => {
  const localhost = doorward.url.replace("127.0.0.1", "localhost");
  await page.goto(`${localhost}/spam_reports?status=all`);
  await page.getByLabel("Email").fill(ADMIN);
  await page.getByLabel("Password").fill("not the password");
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page.getByText("The email or the password is wrong.")).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page).toHaveURL(`${localhost}/spam-reports?status=all`);
});

test.describe("with no user yet", () => {
  test.use({ setup: { noUser: true } });

  test("the printed link creates the first admin, once", async ({ page, doorward }) => {
    await page.goto("/");
    await expect(page.getByText("There is no user yet")).toBeVisible();
    await page.goto("/setup?token=guessed");
    await expect(page.getByRole("heading")).toHaveText("This link has been used or has expired");

    const link = /http\S+\/setup\S+/.exec(doorward.output())![0];
    await page.goto(link);
    await expectAccessible(page);
    await page.getByLabel("Email").fill(ADMIN);
    await page.getByLabel("Password").fill("short");
    await page.getByRole("button", { name: "Create admin" }).click();
    await expect(page.getByText("must be at least 8 characters", { exact: true })).toBeVisible();
    await page.getByLabel("Password").fill(PASSWORD);
    await page.getByRole("button", { name: "Create admin" }).click();
    await page.waitForURL("**/spam-reports");
    await hydrated(page);
    await expect(page.getByRole("button", { name: "Block an address" })).toBeVisible();

    const again = {
      token: new URL(link).searchParams.get("token"),
      email: "other@example.com",
      password: PASSWORD,
    };
    expect(await callAction(doorward.url, "createFirstAdminAction", again)).toMatchObject({
      ok: false,
      error: "not_found",
    });
  });
});
