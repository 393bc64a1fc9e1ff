import { readFileSync } from "node:fs";
import { expect, expectAccessible, open, signIn, test } from "./fixtures";

const LIST =
  "ip,reason,duration,origin\n192.0.2.70,<b>guessed</b>,12h,a\n198.51.100.192/28,crawler,,b\n10.0.0.1,ours,,c\n192.0.2.70,again,1h,d\n";

test("a list is previewed, imported, exported and undone", async ({ page, doorward }) => {
  test.slow();
  const key = await doorward.createKey("client");
  const isBlocked = async () =>
    (await doorward.request("/api/v1/check?ip=198.51.100.200", { key })).json.blocked;
  const choose = (name: string, text: string) =>
    page
      .getByLabel("File", { exact: true })
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await signIn(page);
  await open(page, "/imports");
  await expect(page.getByText("No imports yet")).toBeVisible();

  await choose("report.pdf", "%PDF-1.7 and so on");
  await expect(page.getByText("It is a PDF document, not a text file.")).toBeVisible();
  await expectAccessible(page);

  await choose("networks.csv", "192.0.2.0,24\n");
  await expect(page.getByText("Column 2 may be a count or a prefix length.")).toBeVisible();
  await page.getByLabel("Columns").fill("address,prefix");
  await page.getByRole("button", { name: "Preview again" }).click();
  await expect(page.getByRole("row", { name: "1 192.0.2.0,24 192.0.2.0/24" })).toBeVisible();
  await page.getByLabel("Format").selectOption("iptables");
  await expect(page.getByRole("button", { name: "Import 1 entry" })).toBeDisabled();
  await page.getByRole("button", { name: "Cancel" }).click();

  await choose("scanners.csv", LIST);
  await expect(page.getByText("CSV, UTF-8. Nothing has been imported yet.")).toBeVisible();
  await expect(page.getByRole("table", { name: "First entries" })).toContainText("<b>guessed</b>");
  await expect(page.getByRole("row", { name: "4 10.0.0.1 touches private address space." })).toBeVisible();
  await expect(page.getByText("Columns not read: origin")).toBeVisible();
  await expectAccessible(page);
  expect(await isBlocked()).toBe(false);

  await page.getByRole("button", { name: "Import 2 entries" }).click();
  const batch = page.getByRole("row", { name: "scanners.csv" });
  await expect(batch).toContainText("Done");
  expect(await isBlocked()).toBe(true);
  await expectAccessible(page);

  await page.getByRole("link", { name: "See the reports" }).click();
  await page.getByRole("button", { name: "Export" }).click();
  const download = page.waitForEvent("download");
  await page.getByRole("menuitem", { name: "Plain list" }).click();
  expect(readFileSync(await (await download).path(), "utf8")).toContain("198.51.100.192/28 # crawler");

  await open(page, "/imports");
  await batch.getByRole("button", { name: "Undo" }).click();
  await page.getByRole("button", { name: "Undo import" }).click();
  await expect(batch).toContainText("Undone");
  expect(await isBlocked()).toBe(false);

  const many = Array.from({ length: 200_000 }, (_, n) => `2001:db8::${n >> 12}:${(n & 4095).toString(16)}`);
  await choose("large.txt", many.join("\n"));
  await page.getByRole("button", { name: "Import 200,000 entries" }).click({ timeout: 60_000 });
  await expect(page.getByText(/^[\d,]+ of 200,000$/)).toBeVisible({ timeout: 60_000 });
  await page.getByRole("button", { name: "Stop" }).click();
  await expect(page.getByRole("row", { name: "large.txt" })).toContainText("Not imported", {
    timeout: 60_000,
  });
});
