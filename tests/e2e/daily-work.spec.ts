import { expect, expectAccessible, open, signIn, test } from "./fixtures";

test.use({ timezoneId: "Asia/Kolkata", locale: "en-GB" });

test("a day's work: looking up, waiting rows, a selection across pages, and a very wide block", async ({
  page,
  doorward,
}) => {
  const [key] = await Promise.all([doorward.createKey("admin"), doorward.cli("site", "create", "shop")]);
  const block = (json) => doorward.request("/api/v1/spam-reports", { key, json });
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  const addresses = page.getByRole("table").getByRole("link", { name: /\./ });
  const lookUp = async (text: string) => {
    await page.keyboard.press("Control+k");
    await page.keyboard.type(text);
    await page.keyboard.press("Enter");
  };
  for (let count = 0; count < 11; count++)
    await doorward.request("/api/v1/attempts", {
      key,
      json: { ip: "203.0.113.7", site: "shop", abuserId: "user-7" },
    });
  await doorward.request("/api/v1/spam-reports/1", { key, method: "DELETE" });
  for (const host of [1, 2]) await block({ ip: `192.0.2.${host}`, duration: "1h" });
  await signIn(page);

  await test.step("the search box finds an ended report of another site, an abuser and an address", async () => {
    await lookUp("r-1");
    await expect(page).toHaveTitle("R-1 · Spam report · Doorward");
    await expect(page.getByLabel("Current site")).toHaveValue("shop");
    await lookUp("user-7");
    await expect(page.getByRole("row", { name: "203.0.113.7" })).toContainText("Cleared");
    await lookUp("R-99");
    await expect(page.getByText("None of your sites has a report with this reference.")).toBeVisible();
    await lookUp("192.0.2.9/24");
    await expect(page).toHaveURL(/\/addresses\/192\.0\.2\.0%2F24/);
    await open(page, "/spam-reports?q=R-1");
    await expect(page).toHaveURL(/\/spam-reports\/1\?site=shop$/);
  });

  await test.step("an exact time is local, with UTC on hover", async () => {
    const time = page.getByText("Over the limit at").locator("time");
    const at = Date.parse((await time.getAttribute("datetime"))!);
    const clock = (hours: number) => new Date(at + hours * 3_600_000).toISOString().slice(11, 19);
    await expect(time).toHaveText(clock(5.5));
    await expect(time).toHaveAttribute("title", new RegExp(`${clock(0)} UTC$`));
  });

  await test.step("new rows wait while the pointer is on the list", async () => {
    await open(page, "/spam-reports");
    await addresses.first().hover();
    const place = await addresses.first().boundingBox();
    for (const host of [3, 4, 5]) await block({ ip: `192.0.2.${host}`, duration: "1h" });
    await expect(page.getByRole("button", { name: "3 new" })).toBeVisible();
    await expect(addresses).toHaveText(["192.0.2.2", "192.0.2.1"]);
    expect(await addresses.first().boundingBox()).toEqual(place);
    await press("3 new");
    await expect(addresses).toHaveCount(5);
  });

  await test.step("a selection lasts across pages, and ends with the filters", async () => {
    await open(page, "/spam-reports?limit=2");
    await page.getByLabel("Select 192.0.2.5").check();
    await page.getByRole("link", { name: "Next page" }).click();
    await page.getByLabel("Select 192.0.2.3").check();
    await expect(page.getByText("2 selected, 1 not on this page")).toBeVisible();
    await expectAccessible(page);
    await press("Allow");
    await press("Allow addresses");
    await expect(page.getByText("Saved 2 allow rules.")).toBeVisible();
    await expect(page.getByRole("row", { name: "192.0.2.3" })).toContainText("Allowed");

    await page.getByLabel("Select 192.0.2.2").check();
    await press("Select every page");
    await expect(page.getByText("5 selected, 3 not on this page")).toBeVisible();
    await press("Extend");
    await page.getByLabel("Ends in").fill("3d12m");
    await press("Extend bans");
    await expect(page.getByText("Extended 5 reports.")).toBeVisible();
    await expect(page.getByRole("row", { name: "192.0.2.2" })).toContainText("in 3 days");

    await page.getByLabel("Select 192.0.2.2").check();
    await page.getByLabel("Source").selectOption("manual");
    await expect(page.getByRole("region", { name: "Selection" })).toBeHidden();
    await page.getByLabel("Select all").check();
    await press("Select every page");
    await expect(page.getByText("5 selected")).toBeVisible();
    await press("Clear selected");
    await press("Clear reports");
    await expect(page.getByText("No report matches")).toBeVisible();
  });

  await test.step("a /8 is blocked only after a question, which a changed range asks again", async () => {
    await press("Block an address");
    await page.getByLabel("Address", { exact: true }).fill("10.0.0.0/8");
    await press("Block");
    await expect(page.getByText("10.0.0.0/8 holds 16,777,216 addresses.")).toBeVisible();
    await page.getByLabel("Block all of them").check();
    await page.getByLabel("Address", { exact: true }).fill("10.0.0.0/7");
    await press("Block");
    await expect(page.getByText("33,554,432 addresses")).toBeVisible();
    await page.getByLabel("Block all of them").check();
    await press("Block");
    await expect(addresses).toHaveText(["10.0.0.0/7"]);
  });
});
