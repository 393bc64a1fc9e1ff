import { expect, expectAccessible, open, signIn, test } from "./fixtures";

test("the overview moves by itself, over all sites or one", async ({ page, doorward }) => {
  await doorward.cli("site", "create", "shop");
  const key = await doorward.createKey("client", "shop");
  const gate = (headers: object) => doorward.request("/api/v1/gate", { key, headers: { ...headers } });
  const total = (name: string) => page.getByRole("button", { name: new RegExp(`^${name}`) });
  await signIn(page);
  await open(page, "/overview?period=1h");
  await expect(page.getByText("No requests in the last hour.")).toBeVisible();
  await expect(page.getByText("No request yet")).toBeVisible();

  const path = `/login/${"long".repeat(40)}`;
  for (let count = 0; count < 8; count++)
    await gate({
      "x-forwarded-for": "2001:db8:1234:5678::1",
      "x-forwarded-uri": path,
      "x-doorward-watch": "default",
    });
  await gate({});
  await expect(total("Requests")).toContainText("9", { timeout: 30_000 });
  await expect(page.getByRole("listitem").filter({ hasText: "2001:db8:1234:5678::/64" })).toContainText(
    "8 of 10",
  );
  await expect(page.getByRole("table", { name: "Top paths" })).toContainText(path);
  await expect(page.getByText("named no visitor in X-Forwarded-For")).toBeVisible();
  await total("Attempts").click();
  await expect(page.getByLabel("8 attempts in the last hour")).toBeVisible();
  await expectAccessible(page);

  await page.getByRole("navigation", { name: "Sites" }).getByRole("link").last().click();
  await expect(page).toHaveURL(/site=default/);
  await expect(page.getByText("Nobody has used half of a watch")).toBeVisible();
});
