import { expect, expectAccessible, open, signIn, test } from "./fixtures";

const [OWNER, GUEST] = ["owner@example.com", "guest@example.com"];

test.use({ setup: { noUser: true } });

test("a role offered by a site's admin gives nothing until its user accepts it", async ({
  page,
  doorward,
  visitorFrom,
}) => {
  await doorward.cli("site", "create", "shop");
  await doorward.createUser(OWNER, "admin", "shop");
  await doorward.createUser(GUEST, "viewer", "default");
  await signIn(page, OWNER);
  await open(page, "/users");
  await page.getByRole("button", { name: "Invite a user" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Email", { exact: true }).fill(GUEST);
  await dialog.getByLabel("Role", { exact: true }).selectOption("moderator");
  await dialog.getByRole("checkbox").check();
  await dialog.getByRole("button", { name: "Invite", exact: true }).click();
  await expect(page.getByText(/accept/).first()).toBeVisible();
  await open(page, "/users/offers");
  await expect(page.getByRole("list", { name: "Offered roles" })).toContainText(
    `moderator on shop for ${GUEST}`,
  );

  const guest = await visitorFrom("127.0.0.2");
  await signIn(guest, GUEST);
  await expect(guest.getByLabel("Current site")).toHaveCount(0);
  await guest.locator('a[href="/offers"]').click();
  await expect(guest.getByRole("list", { name: "Offered roles" })).toContainText(`Offered by ${OWNER}`);
  await expectAccessible(guest);
  await guest.getByRole("button", { name: "Accept" }).click();
  await expect(guest.getByText("No offer is waiting")).toBeVisible();
  await guest.getByLabel("Current site").selectOption("shop");
  await guest.waitForURL("**/overview?site=shop");

  await open(page, "/users");
  await expect(page.getByRole("row", { name: GUEST })).toContainText("moderator");
});
