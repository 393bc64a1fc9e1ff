import { readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { ADMIN, hydrated, signIn } from "../e2e/fixtures";
import { send } from "../support/http";
import { PASSWORD } from "../support/installation";
import { entryPointsOf, expectEntryPointsToLoad, typeProblems } from "./entry-points";
import { emptyFolder, filesUnder, npx, root, run, type Server, serveDoorward, tarball } from "./outside";

const SOURCES = {
  "the tarball": () => Promise.resolve(tarball()),
  // The last commit, then: changes that are not committed are missing from this one.
  "a git URL": async () => `git+${pathToFileURL(root).href}#${await run(root, "git", ["rev-parse", "HEAD"])}`,
};

const CONFIG = `import { defineConfig } from "doorward";
export default defineConfig({ blockedPage: ({ ip }) => "<h1>No entry for " + ip + "</h1>" });`;

const VISITOR = "127.0.0.2";

for (const [name, source] of Object.entries(SOURCES)) {
  test.describe.serial(`installed from ${name}`, () => {
    let folder: string;
    let server: Server | undefined;

    test.afterAll(() => server?.stop());

    test("it installs into an empty folder, without Next.js or React", async () => {
      folder = emptyFolder();
      // What npm 12 must be told. Earlier versions need neither.
      writeFileSync(join(folder, "package.json"), "{}");
      await run(folder, "npm", ["pkg", "set", "allowScripts.better-sqlite3=true", "--json"]);
      await run(folder, "npm", ["install", await source()], { env: { npm_config_allow_git: "root" } });
      const installed = readdirSync(join(folder, "node_modules"));
      expect(installed).toContain("doorward");
      expect(installed.filter((name) => ["next", "react", "prisma", "typescript"].includes(name))).toEqual(
        [],
      );
    });

    test("the entry points that need no framework load, and have types", async () => {
      const plain = entryPointsOf("doorward").filter((name) => !/\/(next|react|drizzle)$/.test(name));
      await expectEntryPointsToLoad(folder, plain);
      expect(typeProblems(folder, plain, "nodenext")).toEqual([]);
    });

    test("without SQLite's install script it says what to allow", async () => {
      const built = join(folder, "node_modules/better-sqlite3/build");
      renameSync(built, `${built}-aside`);
      await expect(npx(folder, "doorward site create other")).rejects.toThrow(
        "allowScripts.better-sqlite3=true",
      );
      renameSync(`${built}-aside`, built);
    });

    test("it serves everything, files and enforces a report, and keeps data in the folder", async ({
      browser,
    }) => {
      const shipped = filesUnder(join(folder, "node_modules/doorward"));
      writeFileSync(join(folder, "doorward.config.mjs"), CONFIG);
      await npx(folder, `doorward user create ${ADMIN} --role admin --password-stdin`, { input: PASSWORD });
      const key = await npx(folder, "doorward key create test --role client");
      server = await serveDoorward(folder);

      const filed = [];
      for (let n = 1; n <= 11; n++)
        filed.push((await send(server.url, "/api/v1/attempts", { key, json: { ip: VISITOR } })).json.filed);
      expect(filed).toEqual([...Array(10).fill(false), true]);

      await server.stop();
      const { url } = (server = await serveDoorward(folder));
      const visit = () => send(url, "/spam-reports", { from: VISITOR });
      expect(await visit()).toMatchObject({ status: 403, text: `<h1>No entry for ${VISITOR}</h1>` });
      expect((await send(url, "/api/v1/openapi.json")).json.openapi).toMatch(/^3\.1/);
      expect((await send(url, "/icon.svg")).status).toBe(200);
      expect((await send(url, "/robots.txt")).text).toContain("Disallow: /");

      const page = await browser.newPage({ baseURL: url });
      const problems: string[] = [];
      page.on("pageerror", ({ message }) => problems.push(message));
      page.on("response", (answer) => void (answer.status() >= 400 && problems.push(answer.url())));
      await signIn(page);
      const links = page.getByRole("navigation").locator("a[href^='/']");
      const paths = await links.evaluateAll((all) => all.map((link) => link.getAttribute("href")!));
      expect(paths).toContain("/allow-rules");
      for (const path of new Set(paths)) {
        await page.goto(path);
        await hydrated(page);
      }
      await page.goto("/spam-reports");
      await hydrated(page);
      await page.getByRole("row", { name: VISITOR }).getByRole("button", { name: "Clear" }).click();
      await page.getByRole("button", { name: "Clear report" }).click();
      await expect.poll(async () => (await visit()).status).toBe(307);
      await page.close();

      expect(problems).toEqual([]);
      expect(readdirSync(join(folder, "data"))).not.toEqual([]);
      expect(filesUnder(join(folder, "node_modules/doorward"))).toEqual(shipped);
    });
  });
}
