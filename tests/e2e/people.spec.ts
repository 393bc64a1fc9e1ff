import type { Page } from "@playwright/test";
import { PASSWORD } from "../support/installation";
import { startOidcProvider } from "../support/oidc-provider";
import { freePort } from "../support/processes";
import { ADMIN, expect, expectAccessible, hydrated, open, signIn, test } from "./fixtures";

const CLERK = "clerk@example.com";

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const choose = (page: Page, label: string, option: string) =>
  page.getByRole("dialog").getByLabel(label, { exact: true }).selectOption(option);

/** Reads what a dialog shows once, and closes it. */
async function takeSecret(page: Page) {
  const secret = (await page.getByRole("dialog").locator("code").textContent())!;
  await press(page, "Done");
  return secret;
}

test("someone is invited, promoted, demoted and refused at once, and the audit log has each step", async ({
  page,
  doorward,
  visitorFrom,
}) => {
  test.slow();
  await doorward.cli("allow", "198.51.100.77");
  await signIn(page);
  await open(page, "/users");
  await press(page, "Invite a user");
  await page.getByRole("dialog").getByLabel("Email", { exact: true }).fill(CLERK);
  await press(page, "Invite");
  const link = new URL(await takeSecret(page));
  await expect(page.getByRole("row", { name: CLERK })).toContainText("Invited");
  await expectAccessible(page);

  const clerk = await visitorFrom("127.0.0.2");
  await open(clerk, link.pathname + link.search);
  await expectAccessible(clerk);
  await clerk.getByLabel("Password").fill(PASSWORD);
  await press(clerk, "Set password");
  await clerk.waitForURL("**/spam-reports");
  await expect(clerk.getByRole("link", { name: "Allow rules" })).toHaveCount(0);
  expect((await doorward.request(link.pathname + link.search)).text).toContain("This link has been used");

  await page.getByRole("link", { name: CLERK }).click();
  await press(page, "Grant a role");
  await choose(page, "Role", "admin");
  await press(page, "Grant");
  await expect(page.getByRole("list", { name: "Roles" })).toContainText("admin on default");
  await expectAccessible(page);

  await open(clerk, "/keys");
  await press(clerk, "New key");
  await clerk.getByLabel("Name").fill("checkout");
  await press(clerk, "Create key");
  const key = await takeSecret(clerk);
  expect((await doorward.request("/api/v1/me", { key })).json.grants).toEqual([
    { role: "client", site: "default" },
  ]);
  await expect(clerk.getByRole("row", { name: "checkout" })).toBeVisible();
  expect(await clerk.content()).not.toContain(key);
  await expectAccessible(clerk);

  await press(page, "Revoke admin on default");
  await press(page, "Revoke role");
  await expect(page.getByRole("list", { name: "Roles" })).not.toContainText("admin");

  // The clerk's page still has its buttons and links.
  await press(clerk, "Revoke checkout");
  await press(clerk, "Revoke key");
  await expect(clerk.getByText("You need the permission keys.manage here.")).toBeVisible();
  const bodies: string[] = [];
  await clerk.route("**/allow-rules*", async (route) => {
    const response = await route.fetch();
    bodies.push(await response.text());
    await route.fulfill({ response });
  });
  await clerk.getByRole("link", { name: "Allow rules" }).click();
  await expect(clerk.getByRole("heading", { name: "Access refused" })).toBeVisible();
  expect(bodies.join()).toContain("allowRules.manage");
  expect(bodies.join()).not.toContain("198.51.100.77");

  await page.getByRole("link", { name: "Explore access" }).click();
  const rule = page.getByRole("group").filter({ hasText: "allowRule.manage" });
  await expect(rule.getByText("Missing allowRules.manage. The role admin has it.")).toBeVisible();
  await rule.getByText("Denied").click();
  await expect(rule.getByText("✗ allowRule.manage")).toBeVisible();
  await expectAccessible(page);

  await open(page, "/audit");
  for (const action of ["grant.create", "grant.revoke"])
    await expect(page.getByRole("row", { name: action })).toContainText(
      new RegExp(`${ADMIN}127.0.0.1.*${CLERK}`),
    );
  await expectAccessible(page);
  await page.getByLabel("Outcome").selectOption("refused");
  await expect(page.getByRole("row", { name: "grant.create" })).toHaveCount(0);
  await expect(page.getByRole("row", { name: "apiKey.revoke" })).toContainText(`${CLERK}127.0.0.2`);
});

test("an admin edits a site and a role, and changes their password", async ({ page }) => {
  await signIn(page);
  await open(page, "/sites");
  await press(page, "New site");
  await page.getByRole("dialog").getByLabel("Slug").fill("shop");
  await press(page, "Create site");
  await press(page, "Edit shop");
  await page.getByRole("dialog").getByLabel("Name").fill("The shop");
  await page.getByRole("dialog").getByLabel("Abuser link").fill("https://shop.example.com/users");
  await press(page, "Save");
  await expect(page.getByText(/must have \{id\}/i)).toBeVisible();
  await page.getByRole("dialog").getByLabel("Abuser link").fill("https://shop.example.com/users/{id}");
  await press(page, "Save");
  await expect(page.getByRole("row", { name: "The shop" })).toContainText("users/{id}");
  await expectAccessible(page);

  await open(page, "/roles");
  await press(page, "New role");
  await page.getByRole("dialog").getByLabel("Name").fill("support");
  await page.getByLabel("Read reports").check();
  await expectAccessible(page);
  await press(page, "Save role");
  await press(page, "Edit support");
  await expect(page.getByLabel("Read reports")).toBeChecked();
  await page.getByLabel("Clear reports").check();
  await press(page, "Save role");
  await expect(page.getByRole("row", { name: "Clear reports" }).getByLabel("Yes")).toHaveCount(3);
  await expectAccessible(page);

  await open(page, "/account");
  await page.getByLabel("Current password").fill(PASSWORD);
  await page.getByLabel("New password").fill("another made-up password");
  await press(page, "Change password");
  await expect(page.getByText("Password changed")).toBeVisible();
  await expectAccessible(page);
  await press(page, "Sign out");
  await page.waitForURL("**/sign-in");
  await signIn(page, ADMIN, "another made-up password");
});

test("single sign-on leads through the provider and back to the page that was asked for", async ({
  page,
  doorward,
}) => {
  const port = await freePort();
  const provider = await startOidcProvider({
    accounts: { staff: { realm_access: { roles: ["mods"] } } },
    client: {
      id: "doorward",
      secret: "secret",
      redirectUris: [`http://127.0.0.1:${port}/api/auth/callback/oidc`],
    },
  });
  try {
    const env = {
      DOORWARD_OIDC_DISCOVERY_URL: provider.discoveryUrl,
      DOORWARD_OIDC_CLIENT_ID: "doorward",
      DOORWARD_OIDC_CLIENT_SECRET: "secret",
      DOORWARD_OIDC_ROLE_MAP: "mods=moderator",
    };
    const { url } = await doorward.start({ env, port });
    await open(page, `${url}/account`);
    await expectAccessible(page);
    await press(page, "Use single sign-on");
    await page.getByLabel("Username").fill("staff");
    await press(page, "Continue");
    await page.waitForURL(`${url}/account`);
    await hydrated(page);
    await expect(page.getByText("moderator everywhere")).toBeVisible();
    await expect(page.getByLabel("Current password")).toHaveCount(0);
  } finally {
    await provider.stop();
  }
});
