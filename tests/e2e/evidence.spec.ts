import { expect, expectAccessible, hydrated, open, signIn, test } from "./fixtures";

const IP = "203.0.113.7";
const MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";
const SELECTORS = ["Kinds of event", "Count", "Statuses", "Except paths"];

test("a watch from a preset keeps its selectors when edited, and its evidence stays text", async ({
  page,
  doorward,
}) => {
  const key = await doorward.createKey("client");
  const selectors = () =>
    Promise.all(SELECTORS.map((label) => page.getByLabel(label, { exact: true }).inputValue()));
  await signIn(page);
  await open(page, "/watches");
  await page.getByRole("button", { name: "From a preset" }).click();
  await page.getByLabel("What to stop").selectOption("probing");
  await page.getByLabel("Name").fill("scan");
  await page.getByRole("button", { name: "Create watch" }).click();
  await page.getByRole("link", { name: "scan", exact: true }).click();
  const before = await selectors();
  expect(before).toEqual(["access-log", "path", "404", expect.stringContaining("*.png\n*.jpg")]);

  await page.getByLabel("Limit", { exact: true }).fill("1");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByText("Watch saved", { exact: true })).toBeVisible();
  await open(page, "/watches/scan");
  expect(await selectors()).toEqual(before);
  await expect(page.getByLabel("Spare search engines")).toBeChecked();

  const event = (path: string, more = {}) => ({ kind: "access-log", ip: IP, path, status: 404, ...more });
  const events = [
    event("/logo.png"),
    event("/found", { status: 200 }),
    event("/first", { userAgent: MARKUP }),
    event("/second", { line: `GET /second ${MARKUP}` }),
  ];
  const { json } = await doorward.request("/api/v1/events", { key, json: { events } });
  expect(json).toEqual({ accepted: 4, counted: 2, filed: 1, rejected: [] });

  await open(page, "/spam-reports");
  await page.getByRole("link", { name: IP, exact: true }).click();
  const lines = page.getByRole("list", { name: "Evidence" }).locator("code");
  await expect(lines).toContainText([MARKUP, `GET /second ${MARKUP}`]);
  await expect(lines.locator("*")).toHaveCount(0);
  await hydrated(page);
  await expectAccessible(page);
});
