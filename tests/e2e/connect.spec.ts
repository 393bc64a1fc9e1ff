import { startNginx } from "../integration/gate/proxies";
import { send } from "../support/http";
import { startLoopbackServer } from "../support/loopback-server";
import { findProgram } from "../support/processes";
import { expect, expectAccessible, hydrated, open, signIn, test } from "./fixtures";

test("a real nginx, with the page's own configuration, is seen and protects the site", async ({ page }) => {
  test.skip(!findProgram("nginx"), "nginx is not installed");
  const site = await startLoopbackServer((_request, response) => response.end("the site"));
  await signIn(page);
  await page.getByRole("main").getByRole("link", { name: "Connect a site" }).click();
  await page.waitForURL("**/connect*");
  await hydrated(page);
  await expectAccessible(page);

  const create = page.getByRole("button", { name: "Create key and configuration" });
  await page.getByLabel("Host names").fill("example.com; autoindex on");
  await page.getByLabel("Your site's address").fill(new URL(site.url).host);
  await create.click();
  await expect(page.getByText("host names such as example.com")).toBeVisible();
  await page.getByLabel("Host names").fill("example.com, www.example.com");
  await create.click();
  await expect(page.getByText("Waiting for the first request")).toBeVisible();
  await expect(page.getByText("New watches: secrets, path-traversal.")).toBeVisible();

  const pasted = (await page.locator("pre").first().textContent())!;
  const nginx = await startNginx({
    pasted,
    key: "",
    doorwardPort: Number(new URL(page.url()).port),
    sitePort: 0,
  });
  try {
    const visit = (path: string) => send(nginx.site, path, { from: "127.0.0.5" });
    expect((await visit("/")).text).toBe("the site");
    const status = page.getByRole("status").filter({ hasText: "Connected" });
    await expect(status).toContainText("looks like a proxy's address");
    await expect(status).toContainText("127.0.0.5");
    await expectAccessible(page);
    expect([(await visit("/.env")).status, (await visit("/")).status]).toEqual([403, 403]);
  } finally {
    await nginx.stop();
    await site.stop();
  }

  await open(page, "/watches");
  await page.getByRole("button", { name: "New watch" }).click();
  const form = page.getByRole("dialog");
  await form.getByLabel("Limit", { exact: true }).fill("1");
  await form.getByLabel("Kinds of event").fill("gate");
  await form.getByLabel("Paths", { exact: true }).fill("/login\n/signup");
  await form.getByText("Try it on a log first").click();
  const lines = ["7 /login", "7 /signup", "8 /", "8 /"].map((line) => {
    const [host, path] = line.split(" ");
    return `203.0.113.${host} - - [31/Jan/2030:12:00:00 +0000] "POST ${path} HTTP/1.1" 200 5\n`;
  });
  const log = { name: "access.log", mimeType: "text/plain", buffer: Buffer.from(lines.join("")) };
  await form.getByLabel("Log to try").setInputFiles(log);
  await form.getByRole("button", { name: "Try it" }).click();
  await expect(form.getByRole("row")).toHaveText([/Address/, /203\.0\.113\.7/]);
});
