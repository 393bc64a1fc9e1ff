import { expect, expectAccessible, hydrated, open, signIn, test } from "./fixtures";

test("an operator finds out why an address in a range is blocked, and lets it in without its neighbour", async ({
  page,
  doorward,
  visitorFrom,
}) => {
  await doorward.cli("block", "127.0.1.0/24", "--reason", "Form spam");
  const [customer, neighbour] = [await visitorFrom("127.0.1.7"), await visitorFrom("127.0.1.8")];
  const isRefused = async (visitor: typeof page) => (await visitor.goto("/spam-reports"))!.status() === 403;
  await expect.poll(() => isRefused(customer)).toBe(true);

  await signIn(page);
  await open(page, "/addresses/127.0.1.7");
  await expect(page.getByText("Blocked on default")).toBeVisible();
  await expect(
    page.getByText("because it lies in 127.0.1.0/24, which has the report R-1 (filed by hand: Form spam)"),
  ).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Let in" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Let in" }).click();
  await expect(page.getByText("Not blocked: a pass exempts it from R-1 on 127.0.1.0/24.")).toBeVisible();
  expect([await isRefused(customer), await isRefused(neighbour)]).toEqual([false, true]);

  await test.step("the range's report leads to the range's page, where the pass is revoked", async () => {
    await page.getByRole("link", { name: "127.0.1.0/24" }).click();
    await page.getByRole("link", { name: "All that is known of it" }).click();
    await expect(page.getByText("An allow rule or a pass exempts part of it.")).toBeVisible();
    await expectAccessible(page);
    await page.getByRole("button", { name: "Revoke" }).click();
    await page.getByRole("button", { name: "Revoke pass" }).click();
    await expect(page.getByText("Pass revoked")).toBeVisible();
    expect(await isRefused(customer)).toBe(true);
  });

  await test.step("clearing its own report says that the range still blocks, and offers the rest", async () => {
    await doorward.cli("block", "127.0.1.7");
    await open(page, "/spam-reports/2");
    await page.getByRole("button", { name: "Clear", exact: true }).click();
    await page.getByRole("button", { name: "Clear report" }).click();
    const toasts = page.getByRole("region", { name: "Notifications" });
    await expect(toasts).toContainText("but 127.0.1.7 is still blocked by R-1 on 127.0.1.0/24");
    await expect(page.getByText("This report has ended, but")).toBeVisible();
    await toasts.getByRole("button", { name: "Let in" }).click();
    await expect(toasts).toContainText("127.0.1.7 is let in");
    await expect(page.getByText("This report has ended, but")).toBeHidden();
    expect([await isRefused(customer), await isRefused(neighbour)]).toEqual([false, true]);
  });
});

test("a moderator works through the appeals of a range by keyboard, with the evidence in view", async ({
  page,
  doorward,
}) => {
  await doorward.cli("watch", "set", "default", "--limit", "0", "--window", "1m", "--ban", "1h");
  const key = await doorward.createKey("admin");
  await doorward.request("/api/v1/spam-reports", { key, json: { ip: "127.0.1.0/24" } });
  await doorward.request("/api/v1/attempts", {
    key,
    json: { ip: "127.0.1.2", method: "GET", path: "/.env" },
  });
  const senders = ["127.0.1.1", "127.0.1.2", "127.0.1.3"];
  for (const from of senders)
    await doorward.request("/appeal", { method: "POST", body: "message=Not+me", from });

  await signIn(page);
  await page.getByRole("link", { name: "Appeals 3" }).click();
  const card = (ip: string) => page.getByRole("listitem", { name: `Appeal from ${ip}` });
  await expect(card("127.0.1.2")).toContainText("GET /.env");
  await hydrated(page);
  await expectAccessible(page);

  await expect(card("127.0.1.1")).toBeFocused();
  await page.keyboard.press("j");
  await page.keyboard.press("a");
  await expect(card("127.0.1.2")).toBeHidden();
  await expect(card("127.0.1.3")).toBeFocused();
  await page.keyboard.press("d");
  await expect(card("127.0.1.1")).toBeFocused();
  await page.keyboard.press("o");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("127.0.1.1");

  const checks = senders.map((ip) => doorward.request(`/api/v1/check?ip=${ip}`, { key }));
  expect((await Promise.all(checks)).map(({ json }) => json.blocked)).toEqual([true, false, true]);
});
