import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";
import { createInstallation, type Installation, type Instance, PASSWORD } from "../support/installation";
import { startRelay } from "../support/relay";

export { expect };

export const ADMIN = "admin@example.com";

export type Doorward = Installation & Instance;

/** Each test has an installation of its own, served by the production build, with the user `ADMIN`. */
export const test = base.extend<{
  setup: Parameters<typeof createInstallation>[0] & { noUser?: boolean };
  doorward: Doorward;
  /** A page in a browser of its own, whose requests come from this loopback address. */
  visitorFrom: (address: string) => Promise<Page>;
}>({
  setup: [{}, { option: true }],
  doorward: async ({ setup }, use) => {
    const installation = await createInstallation(setup);
    if (!setup.noUser) await installation.createUser(ADMIN, "admin");
    await use({ ...installation, ...(await installation.start()) });
    await installation.remove();
  },
  baseURL: async ({ doorward }, use) => use(doorward.url),
  // A script that the CSP refuses, or a page that fails to hydrate, fails the test.
  page: async ({ page }, use) => {
    const problems: string[] = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on(
      "console",
      (message) => void (message.text().includes("Content Security Policy") && problems.push(message.text())),
    );
    await use(page);
    expect(problems).toEqual([]);
  },
  visitorFrom: async ({ browser, doorward }, use) => {
    const closers: (() => unknown)[] = [];
    await use(async (from) => {
      const relay = await startRelay(Number(new URL(doorward.url).port), { from });
      const context = await browser.newContext({ baseURL: `http://127.0.0.1:${relay.port}` });
      closers.push(
        () => context.close(),
        () => relay.close(),
      );
      return context.newPage();
    });
    for (const close of closers) await close();
  },
});

export async function signIn(page: Page, email = ADMIN, password = PASSWORD) {
  await page.goto("/sign-in");
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
  await page.waitForURL("**/spam-reports");
  await hydrated(page);
}

/** Waits until the page's buttons work. */
export async function hydrated(page: Page) {
  await page.waitForFunction(() =>
    Object.keys(document.querySelector("h1") ?? {}).some((key) => key.startsWith("__reactProps")),
  );
}

/** Gives the status. */
export async function open(page: Page, path: string) {
  const response = await page.goto(path);
  await hydrated(page);
  return response?.status();
}

/** No serious or critical axe finding in light or dark, and no sideways scroll at 375 px. */
export async function expectAccessible(page: Page) {
  // After a navigation, Next.js can show the new page a moment before its title.
  await expect(page).toHaveTitle(/\S/);
  await page.emulateMedia({ reducedMotion: "reduce" });
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    await page.evaluate(() => document.getAnimations().forEach((animation) => animation.cancel()));
    // Only the colours differ in the dark. Legacy mode opens no second tab, and no page has a frame.
    const axe = new AxeBuilder({ page }).setLegacyMode();
    const { violations } = await (
      colorScheme === "dark" ? axe.withRules(["color-contrast", "link-in-text-block"]) : axe
    ).analyze();
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.map(({ id, nodes }) => `${colorScheme}: ${id}: ${nodes[0]?.html}`)).toEqual([]);
  }
  const size = page.viewportSize()!;
  await page.setViewportSize({ width: 375, height: 740 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  await page.setViewportSize(size);
  await page.emulateMedia({ colorScheme: "light" });
}
