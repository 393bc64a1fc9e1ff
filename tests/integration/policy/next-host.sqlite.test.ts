// The wrappers and hooks inside a real Next.js build, where pages, actions and routes are separate bundles.

import { execFile, spawn } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { eventually, freePort, stopProcess } from "../../support/processes";
import { root } from "../../types/compile";
import { launchChromium } from "./chromium";

const host = join(root, "tests/fixtures/policy-host");
const next = join(root, "node_modules/next/dist/bin/next");
const options = {
  cwd: host,
  env: { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" },
} as const;

// No database is involved, so once is enough.

describe.each(["webpack", "turbopack"])("in a Next.js application built with %s", (bundler) => {
  let server, browser, url;

  beforeAll(async () => {
    await promisify(execFile)(process.execPath, [next, "build", `--${bundler}`], options);
    const port = String(await freePort());
    url = `http://127.0.0.1:${port}`;
    server = spawn(process.execPath, [next, "start", "-H", "127.0.0.1", "-p", port], {
      ...options,
      stdio: "ignore",
    });
    await eventually(() => fetch(url));
    browser = await launchChromium();
  }, 600_000);

  afterAll(async () => {
    await browser?.close();
    if (server) await stopProcess(server);
    rmSync(join(host, ".next"), { recursive: true, force: true });
  });

  const get = (path, user?: string) => fetch(url + path, { headers: user ? { cookie: `user=${user}` } : {} });

  async function open(path, user, javaScriptEnabled = true) {
    const page = await browser.newPage({ javaScriptEnabled });
    await page.context().addCookies([{ name: "user", value: user, url }]);
    await page.goto(url + path, { waitUntil: "networkidle" });
    return page;
  }

  test("50 comments run their post's rule once in a page with its layout, an action and a route", async () => {
    const page = await open("/comments", "a");
    await page.getByRole("button").click();
    const once = "50 checked, 1 run";
    expect(await page.textContent("#page")).toBe(once);
    expect(await page.textContent("output")).toBe(once);
    expect(await (await get("/api/comments", "a")).json()).toBe(once);
  });

  test("server and client components agree, dates included", async () => {
    const page = await open("/comments", "a");
    expect(await page.textContent("#server")).toBe("true false false");
    expect(await page.locator("li").allTextContents()).toEqual([
      "Edit",
      "Not your post.",
      "Too old to edit.",
    ]);
  });

  test.each([true, false])(
    "forms send bound values and checkboxes, with JavaScript %s",
    async (javaScript) => {
      const page = await open("/form", "a", javaScript);
      async function submit(form, expected) {
        await page.click(`#${form} button`);
        await eventually(async () => expect(await page.textContent(`#${form} output`)).toBe(expected));
      }
      await submit("own", '{"id":1,"tags":[]}');
      await page.check("#own [name=tags]");
      await submit("own", '{"id":1,"tags":["a"]}');
      await submit("foreign", "Not your post.");
      await page.check("#plain [name=tags]");
      await page.click("#plain button");
      await page.waitForURL(`${url}/posts/1?tags=a`);
    },
  );

  test("the components below a page ask in its namespace", async () => {
    expect(await (await get("/staff", "a")).text()).toContain("Child: false false");
  });

  test("an action refuses someone who has signed out since the page loaded", async () => {
    const page = await open("/comments", "a");
    await page.context().clearCookies();
    await page.getByRole("button").click();
    expect(await page.textContent("output")).toBe("signed_out");
  });

  test.each([
    ["/posts/1", "a", 200],
    ["/posts/1", "b", 403],
    ["/posts/1", undefined, 401],
    ["/posts/9", "a", 404],
    ["/forgetful", "a", 500],
    ["/api/comments", undefined, 401],
  ])("%s as %s answers %i, with protected text only if allowed", async (path, user, status) => {
    const response = await get(path, user);
    expect([response.status, (await response.text()).includes("Protected text")]).toEqual([
      status,
      status === 200,
    ]);
  });

  test("the 403 page shows the reason, after a load and after following a link", async () => {
    const page = await open("/posts/2", "a");
    const shown = (text) => eventually(async () => expect(await page.textContent("main")).toBe(text));
    await shown("Not your post.");
    await page.getByText("Open 3").click();
    await shown("Too old to edit.");
    await page.getByText("Open 1").click();
    await shown("Protected text 1");
  });

  test("no policy code is in the browser's scripts", () => {
    const folder = join(host, ".next/static");
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
      name.endsWith(".js"),
    );
    const scripts = names.map((name) => readFileSync(join(folder, name), "utf8")).join("");
    expect([scripts.includes("PolicyProvider"), /only_on_the_server|signedIn/.test(scripts)]).toEqual([
      true,
      false,
    ]);
  });
});
