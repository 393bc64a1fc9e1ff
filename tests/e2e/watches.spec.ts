import { startSmtp } from "../support/smtp";
import { ADMIN, expect, expectAccessible, hydrated, open, signIn, test } from "./fixtures";

const CONFIG = `export default { conditions: { paying: ({ meta }) => meta.plan !== "paid" || "A <b>paying</b> customer" } };`;
const line = (ip: string) => `${ip} - - [31/Jan/2020:12:00:00 +0000] "GET / HTTP/1.1" 200 5\n`;
const file = (name: string, buffer: Buffer) => ({ name, mimeType: "text/plain", buffer });

test.describe(() => {
  test.use({ setup: { config: CONFIG } });

  test("an admin creates a watch, sees its vetoes, replays a log, edits it and deletes it", async ({
    page,
    doorward,
  }) => {
    test.slow();
    const key = await doorward.createKey("client");
    const cast = (ip: string, meta?: object) =>
      doorward.request("/api/v1/attempts", { key, json: { ip, meta, watch: "comments" } });
    await signIn(page);
    await open(page, "/mail");
    await expect(page.getByRole("heading", { name: "Mail is off" })).toBeVisible();

    await open(page, "/watches");
    await page.getByRole("button", { name: "New watch" }).click();
    await page.getByLabel("Name").fill("default");
    await page.getByLabel("Limit").fill("1");
    await page.getByLabel("Ban length").fill("1h");
    await page.getByRole("button", { name: "Create watch" }).click();
    await expect(page.getByText('already has a watch "default"')).toBeVisible();
    await page.getByLabel("Name").fill("comments");
    await page.getByRole("button", { name: "Create watch" }).click();
    await expect(page.getByRole("row", { name: /comments/ })).toContainText("1 in 1m");

    for (const meta of [{ plan: "paid" }, { plan: "paid" }, undefined, undefined])
      await cast("203.0.113.7", meta);
    await open(page, "/watches");
    await expect(page.getByRole("row", { name: /comments/ })).toContainText("Condition failed");
    await expectAccessible(page);
    await page.getByRole("link", { name: "paying on comments" }).click();
    const vetoes = page.getByRole("list", { name: "Vetoes" }).getByRole("listitem");
    await expect(vetoes).toHaveText([/Failed/]);
    await page.getByRole("link", { name: "Show all" }).click();
    await expect(vetoes).toHaveText([/Failed/, /A <b>paying<\/b> customer/]);
    await hydrated(page);

    const zip = Buffer.concat([Buffer.from("504b0304", "hex"), Buffer.alloc(8e6)]);
    await page.getByLabel("Access log").setInputFiles(file("logs.zip", zip));
    await page.getByRole("button", { name: "Replay" }).click();
    await expect(page.getByText("or a zip archive")).toBeVisible();
    const log = `${line("198.51.100.1").repeat(9)}not a request\n${line("2001:db8::1").repeat(3)}`;
    await page.getByLabel("Access log").setInputFiles(file("access.log", Buffer.from(log)));
    await page.getByLabel("Limit to try").fill("3");
    await page.getByRole("button", { name: "Replay" }).click();
    await expect(page.getByText("A limit of 3 in 1m would have blocked 1 of 2 addresses.")).toBeVisible();
    await expect(page.getByRole("row", { name: /198\.51\.100\.1 9 2/ })).toBeVisible();
    await expect(page.getByText("not a request")).toBeVisible();
    await expectAccessible(page);

    await page.getByLabel("Longest ban").fill("1m");
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.getByText("must be at least the ban length")).toBeVisible();
    await page.getByLabel("Longest ban").fill("7d");
    await page.getByLabel("Observe only").check();
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.getByText("Watch saved", { exact: true })).toBeVisible();
    await cast("203.0.113.8", {});
    expect((await cast("203.0.113.8", {})).json).toMatchObject({ filed: true, blocked: false });

    await page.getByRole("button", { name: "Delete", exact: true }).click();
    await page.getByRole("button", { name: "Delete watch" }).click();
    await page.waitForURL("**/watches");
    await expect(page.getByRole("row")).toHaveText([/Name/, /default/, /appeal/, /sign-in/]);
    await page.getByRole("link", { name: "sign-in", exact: true }).click();
    await expect(page.getByText("It counts wrong passwords")).toBeVisible();
    await expect(page.getByRole("button", { name: "Delete" })).toHaveCount(0);
  });
});

const withMail = test.extend<{ smtp: Awaited<ReturnType<typeof startSmtp>> }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  smtp: async ({}, use) => {
    const smtp = await startSmtp();
    await use(smtp);
    await smtp.stop();
  },
  setup: async ({ smtp }, use) => use({ env: { DOORWARD_SMTP_URL: smtp.url, DOORWARD_ADMIN_EMAILS: ADMIN } }),
});

withMail("the mail page sends a test mail, and says why mail waits", async ({ page, doorward, smtp }) => {
  withMail.slow();
  const key = await doorward.createKey("client");
  await signIn(page);
  await open(page, "/mail");
  await page.getByRole("button", { name: "Send test mail" }).click();
  await expect.poll(() => smtp.messages).toMatchObject([{ to: [ADMIN], subject: "[Doorward] Test mail" }]);

  await smtp.stop();
  for (let sent = 0; sent < 11; sent++)
    await doorward.request("/api/v1/attempts", { key, json: { ip: "203.0.113.7" } });
  await expect.poll(doorward.output).toContain("Some mail could not be sent");
  await open(page, "/mail");
  await expect(page.getByRole("list", { name: "Waiting mail" })).toContainText("ECONNREFUSED");
  await page.getByRole("button", { name: "Send test mail" }).click();
  await expect(page.getByText(/The mail was not sent: .*ECONNREFUSED/)).toBeVisible();
  await expectAccessible(page);
});
