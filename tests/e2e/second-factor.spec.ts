import { TOTP } from "otpauth";
import { PASSWORD } from "../support/installation";
import { ADMIN, expect, expectAccessible, hydrated, open, test } from "./fixtures";

test.use({ setup: { noUser: true, env: { DOORWARD_REQUIRE_SECOND_FACTOR: "true" } } });

test("the first admin must enrol, and then signs in with a code", async ({ page, doorward }) => {
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  await expect.poll(doorward.output).toContain("/setup?token=");
  await open(page, /\/setup\?token=[\w-]+/.exec(doorward.output())![0]);
  await page.getByLabel("Email").fill(ADMIN);
  await page.getByLabel("Password").fill(PASSWORD);
  await press("Create admin");

  await expect(page.getByText("This Doorward requires one.")).toBeVisible();
  await hydrated(page);
  await page.getByLabel("Your password").fill(PASSWORD);
  await press("Continue");
  await expect(page.getByRole("img", { name: "QR code of the key" })).toBeVisible();
  await expectAccessible(page);
  const app = new TOTP({ secret: (await page.locator("pre").innerText()).replaceAll(" ", "") });
  await page.getByLabel("Code", { exact: true }).fill(app.generate());
  await press("Turn on");
  await expect(page.getByRole("heading", { name: "Save your recovery codes" })).toBeVisible();
  const recovery = (await page.locator("pre").innerText()).split("\n");
  expect(new Set(recovery).size).toBe(10);
  await press("I have saved them");
  await page.waitForURL("**/spam-reports");
  await hydrated(page);

  await press("Sign out");
  await page.waitForURL("**/sign-in");
  await hydrated(page);
  await page.getByLabel("Email").fill(ADMIN);
  await page.getByLabel("Password").fill(PASSWORD);
  await press("Sign in");
  await expect(page.getByLabel("Code")).toBeFocused();
  await page.getByLabel("Code").fill("wrong");
  await press("Sign in");
  await expect(page.getByText("The code is wrong, or has been used.")).toBeVisible();
  await page.getByLabel("Code").fill(app.generate({ timestamp: Date.now() + 30_000 }));
  await press("Sign in");
  await page.waitForURL("**/spam-reports");

  await open(page, "/account");
  await expect(page.getByRole("button", { name: "Turn off" })).toBeDisabled();
  await expectAccessible(page);
  await press("New recovery codes");
  await page.getByLabel("Your password").fill(PASSWORD);
  await page.getByLabel("Code", { exact: true }).fill(recovery[0]!);
  await press("Make new codes");
  await expect(page.getByRole("dialog").locator("pre")).toHaveText(/^([a-z2-7-]{19}\s?){10}$/);
});
