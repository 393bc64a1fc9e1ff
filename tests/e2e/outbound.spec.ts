import { startLoopbackServer } from "../support/loopback-server";
import { expect, open, signIn, test } from "./fixtures";

test.use({ setup: { env: { DOORWARD_OUTBOUND_ALLOW: "127.0.0.1" } } });

test("subscribing to a list, and adding and testing a webhook", async ({ page }) => {
  let list = "198.51.100.1\n198.51.100.2\n198.51.100.3\n10.0.0.0/8\n";
  let status = 200;
  const server = await startLoopbackServer((_, response) => response.writeHead(status).end(list));
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  await signIn(page);

  await open(page, "/lists");
  await press("Subscribe to a list");
  await page.getByLabel("Name").fill("drop");
  await page.getByLabel("URL").fill(`${server.url}/drop.txt`);
  await press("Subscribe");
  await expect(page.getByText("3 entries, fetched")).toBeVisible({ timeout: 30_000 });
  list = "198.51.100.1\n";
  await press("Fetch now: drop");
  await expect(page.getByText("Not updated", { exact: true })).toBeVisible({ timeout: 30_000 });
  // SHOT lists
  await press("Accept");
  await press("Accept list");
  await expect(page.getByText("1 entry: 0 added, 2 lifted.")).toBeVisible();

  await open(page, "/webhooks");
  await press("Add a webhook");
  await page.getByLabel("Name").fill("Pager");
  await page.getByLabel("URL", { exact: true }).fill(`${server.url}/hidden-token`);
  // SHOT dialog
  await press("Add webhook");
  await expect(page.getByText(/^whsec_/)).toBeVisible();
  await press("Done");
  await press("Send a test");
  await expect(page.getByText("Working")).toBeVisible();
  // SHOT webhooks
  await page.getByRole("link", { name: "Deliveries" }).click();
  await page.waitForURL("**/webhooks/1*");
  status = 404;
  await press("Send a test");
  await expect(page.getByRole("cell", { name: "Failed It answered 404" })).toBeVisible();
  // SHOT log
  for (const path of ["/webhooks", "/webhooks/1", "/audit"]) {
    await open(page, path);
    expect(await page.content()).not.toMatch(/hidden-token|whsec_/);
  }
  await server.stop();
});
