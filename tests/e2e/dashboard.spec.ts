import { expect, expectAccessible, open, signIn, test } from "./fixtures";

const MARKUP = '<img src=x onerror="alert(1)"> & text';

test("the list searches, filters, sorts, pages, and clears many with undo", async ({ page, doorward }) => {
  const key = await doorward.createKey("admin");
  const block = (json) => doorward.request("/api/v1/spam-reports", { key, json });
  for (const host of [30, 10, 20]) await block({ ip: `192.0.2.${host}` });
  await block({ ip: "198.51.100.0/24", reason: MARKUP });
  for (let count = 0; count < 11; count++)
    await doorward.request("/api/v1/attempts", { key, json: { ip: "2001:db8:1234:5678::1" } });
  const addresses = page.getByRole("table").getByRole("link", { name: /[.:]/ });
  await signIn(page);
  await expect(page.getByText(MARKUP)).toBeVisible();
  await expectAccessible(page);

  await page.getByRole("searchbox").fill("198.51.100.99");
  await page.keyboard.press("Enter");
  await expect(addresses).toHaveText(["198.51.100.0/24"]);
  await page.getByRole("link", { name: "Reset" }).click();
  await expect(page.getByRole("searchbox")).toHaveValue("");
  await page.getByLabel("Source").selectOption("watch");
  await expect(addresses).toHaveText(["2001:db8:1234:5678::/64"]);
  await page.getByLabel("To", { exact: true }).fill("2020-01-01");
  await expect(page.getByText("No report matches")).toBeVisible();

  await open(page, "/spam-reports?limit=2&watch=manual");
  await page.getByRole("link", { name: "Address", exact: true }).click();
  await expect(addresses).toHaveText(["192.0.2.10", "192.0.2.20"]);
  await page.getByRole("link", { name: "Next page" }).click();
  await expect(addresses).toHaveText(["192.0.2.30", "198.51.100.0/24"]);

  await open(page, "/spam-reports?watch=manual");
  await page.getByLabel("Select all").check();
  await page.getByLabel("Select 192.0.2.10").uncheck();
  await page.getByRole("button", { name: "Clear selected" }).click();
  await page.getByRole("button", { name: "Clear reports" }).click();
  await expect(addresses).toHaveText(["192.0.2.10"]);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(addresses).toHaveCount(4);

  await page.getByRole("link", { name: "Overview" }).click();
  await expect(page.getByRole("link", { name: "5 active reports" })).toBeVisible();
  await expect(
    page.getByRole("table", { name: "Most reported ranges" }).getByRole("row", { name: "192.0.2.0/24 3" }),
  ).toBeVisible();
  await expectAccessible(page);
  expect((await page.goto("/spam-reports?status=gone"))!.status()).toBe(400);
  await expect(page.getByText("status: must be one of")).toBeVisible();
  expect((await page.goto("/spam-reports/999"))!.status()).toBe(404);
});

test("a report's page shows its attempts, takes a note, changes the expiry, widens and allows", async ({
  page,
  doorward,
}) => {
  const key = await doorward.createKey("client");
  const blocked = async (ip: string) =>
    (await doorward.request(`/api/v1/check?ip=${ip}`, { key })).json.blocked;
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  for (let count = 0; count < 11; count++)
    await doorward.request("/api/v1/attempts", { key, json: { ip: "203.0.113.7" } });
  await signIn(page);
  await page.getByRole("link", { name: "203.0.113.7" }).click();
  await expect(page.getByRole("img", { name: /^11 attempts in/ })).toBeVisible();

  await page.getByLabel("New note").fill(MARKUP);
  await press("Add note");
  await expect(page.getByRole("article")).toContainText(MARKUP);
  await press("Change expiry");
  await page.getByLabel("Ends in").fill("soon");
  await press("Save");
  await expect(page.getByText('"soon" is not a duration')).toBeVisible();
  await page.getByLabel("Ends in").fill("3d12m");
  await press("Save");
  await expect(page.getByText("in 3 days")).toBeVisible();
  await press("Widen to a range");
  await press("Block range");
  await expect(page.getByRole("table", { name: "Other reports" })).toContainText("203.0.113.0/24");
  await expectAccessible(page);

  await press("Allow");
  await press("Allow address");
  await expect(page.getByText("An allow rule lets this address in")).toBeVisible();
  expect([await blocked("203.0.113.7"), await blocked("203.0.113.8")]).toEqual([false, true]);

  await page.getByRole("link", { name: "Allow rules" }).click();
  await press("Allow an address");
  await page.getByLabel("Address", { exact: true }).fill("203.0.113.8");
  await press("Allow");
  await expect(page.getByRole("row", { name: "203.0.113.8" })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("row", { name: "203.0.113.7" }).getByRole("button", { name: "Remove" }).click();
  await press("Remove rule");
  // The dialog hides the row too, before the rule is gone.
  await expect(page.getByText("Rule removed")).toBeVisible();
  await expect(page.getByRole("row", { name: "203.0.113.7" })).toBeHidden();
  expect([await blocked("203.0.113.7"), await blocked("203.0.113.8")]).toEqual([true, false]);
});

test("a blocked visitor appeals from the 403 page or by a link, and a moderator answers", async ({
  page,
  doorward,
  visitorFrom,
}) => {
  await doorward.cli("site", "create", "shop");
  const key = await doorward.createKey("admin");
  await doorward.request("/api/v1/spam-reports", { key, json: { ip: "127.0.0.2", duration: "4h" } });
  await doorward.request("/api/v1/spam-reports", { key, json: { ip: "127.0.0.2", site: "shop" } });
  const visitor = await visitorFrom("127.0.0.2");
  const send = async (message: string, email = "") => {
    await visitor.getByLabel("Tell us why").fill(message);
    await visitor.getByLabel("Email").fill(email);
    await visitor.getByRole("button", { name: "Send appeal" }).click();
  };

  await visitor.goto("/spam-reports");
  await expect(visitor.getByText(/The block ends at .* UTC. Its reference is R-1./)).toBeVisible();
  await send(`</textarea>${MARKUP}`, `${"a".repeat(250)}@example.com`);
  await expect(visitor.getByRole("status")).toContainText("email: must be at most");
  await expect(visitor.getByLabel("Tell us why")).toHaveValue(`</textarea>${MARKUP}`);
  await send(MARKUP);
  await expect(visitor.getByRole("status")).toHaveText("Your appeal is waiting for a moderator.");
  await visitor.goto("/appeal?site=shop");
  await send("From the shop");
  await expect(visitor.getByRole("status")).toHaveText("Your appeal is waiting for a moderator.");

  await signIn(page);
  await page.getByRole("link", { name: "Appeals" }).click();
  await expect(page.getByText(MARKUP)).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Accept" }).first().click();
  await expect(page.getByText(MARKUP)).toBeHidden();
  await page.getByRole("button", { name: "Decline" }).click();
  await expect(page.getByText("No open appeals")).toBeVisible();

  await visitor.reload();
  await expect(visitor.getByRole("status")).toHaveText("Your last appeal was declined.");
  await visitor.goto("/appeal");
  await expect(visitor.getByRole("heading")).toHaveText("Your address is not blocked");
});
