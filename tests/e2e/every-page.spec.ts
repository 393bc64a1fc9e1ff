import { join } from "node:path";
import type { Page } from "@playwright/test";
import { pagePaths } from "../support/app-files";
import { startLoopbackServer } from "../support/loopback-server";
import { ADMIN, expect, expectAccessible, open, signIn, test } from "./fixtures";
import { fillWithMadeUpData } from "./made-up-data";

/** Where to open a page that needs a record, or that shows more with a query. */
const EXAMPLES = {
  "/addresses/{ip}": "/addresses/198.51.100.7",
  "/explorer": "/explorer?user=owner@example.com&site=shop",
  "/search": "/search?q=user-7",
  "/spam-reports/{id}": "/spam-reports/1",
  "/watches/{name}": "/watches/probes",
  "/webhooks/{id}": "/webhooks/1",
};

test.use({ setup: { env: { DOORWARD_OUTBOUND_ALLOW: "127.0.0.1" } } });

/** With `SCREENSHOTS=FOLDER`, each page is saved there to be looked at. */
async function takePictures(page: Page, name: string) {
  if (!process.env.SCREENSHOTS) return;
  const size = page.viewportSize()!;
  for (const [colorScheme, width] of [
    ["dark", 375],
    ["dark", size.width],
    ["light", size.width],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ ...size, width });
    const path = join(
      process.env.SCREENSHOTS,
      `${name.slice(1).replace(/\W+/g, "-")}.${colorScheme}.${width}.png`,
    );
    await page.screenshot({ path, fullPage: true });
  }
}

test("every page has a title of its own, no serious axe finding, and fits a phone", async ({
  page,
  doorward,
  visitorFrom,
}) => {
  test.slow();
  const peer = await startLoopbackServer((_, response) => response.end("198.18.0.1\n198.18.0.2\n"));
  await fillWithMadeUpData(doorward, peer.url);
  const titles = new Map<string, string>();
  const look = (shown: Page, name: string) =>
    test.step(name, async () => {
      await expect(shown).toHaveTitle(/\S/);
      titles.set(name, await shown.title());
      await takePictures(shown, name);
      // One faulty page must not hide the next.
      await expectAccessible(shown).catch((error: Error) => expect.soft(error.message, name).toBe(""));
    });

  const visitor = await visitorFrom("127.0.0.2");
  await visitor.goto("/");
  await look(visitor, "/blocked");
  await visitor.goto("/appeal");
  await look(visitor, "/appeal");
  await expect(visitor.locator("script, [src], link:not([href^=data])")).toHaveCount(0);
  titles.clear();

  await open(page, "/sign-in");
  await look(page, "/sign-in");
  await signIn(page);
  await open(page, "/users");
  const user = await page.getByRole("table").getByRole("link", { name: ADMIN }).getAttribute("href");
  const examples: Record<string, string> = { ...EXAMPLES, "/users/{id}": user! };
  for (const path of [...pagePaths().filter((path) => path !== "/sign-in"), "/no-such-page"]) {
    const url = examples[path] ?? path;
    expect(url, "A page with a parameter needs an example").not.toContain("{");
    expect.soft(await open(page, url), url).toBe(path === "/no-such-page" ? 404 : 200);
    await look(page, path);
  }
  const all = [...titles.values()];
  const faulty = [...titles].filter(
    ([, title]) => !title.endsWith(" · Doorward") || all.indexOf(title) !== all.lastIndexOf(title),
  );
  expect(faulty).toEqual([]);

  // Only a font that the page itself serves is among these.
  const served = async () =>
    (await document.fonts.load(`1em ${getComputedStyle(document.body).fontFamily}`)).map(
      ({ family }) => family,
    );
  expect(await page.evaluate(served)).toEqual([expect.stringContaining("Inter Variable")]);
  await peer.stop();
});
