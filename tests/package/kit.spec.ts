import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "@playwright/test";
import { freePort } from "../support/processes";
import { entryPointsOf, expectEntryPointsToLoad, typeProblems } from "./entry-points";
import { emptyFolder, kitTarball, npx, root, run, serve } from "./outside";

const json = (...path: string[]) => JSON.parse(readFileSync(join(...path), "utf8"));
let readme: string;

test.describe.configure({ mode: "serial" });

test("the kit installs in an empty folder as one package, and what needs no framework loads", async () => {
  const folder = emptyFolder();
  await run(folder, "npm", ["install", "--prefix", ".", "--offline", kitTarball()]);
  const kit = "node_modules/@doorward/kit";
  expect(Object.keys(json(folder, "package-lock.json").packages)).toEqual(["", kit]);
  expect(json(folder, kit, "package.json")).not.toHaveProperty("scripts");
  expect(readFileSync(join(folder, kit, "oidc/jose.js"), "utf8")).toContain("Permission is hereby granted");
  readme = readFileSync(join(folder, kit, "README.md"), "utf8");

  const plain = entryPointsOf("@doorward/kit").filter((name) => !/\/(next|react|drizzle)$/.test(name));
  await expectEntryPointsToLoad(folder, plain);
  expect(typeProblems(folder, plain, "nodenext")).toEqual([]);

  cpSync(join(root, "node_modules/drizzle-orm"), join(folder, "node_modules/drizzle-orm"), {
    recursive: true,
  });
  await expectEntryPointsToLoad(folder, ["@doorward/kit/drizzle"]);
  expect(typeProblems(folder, ["@doorward/kit/drizzle"], "nodenext")).toEqual([]);
});

test("its README alone makes an application with a list, a form and <Can>", async ({ browser }) => {
  const folder = emptyFolder();
  copyFileSync(kitTarball(), join(folder, basename(kitTarball())));
  await test.step("install", () => run(folder, "sh", ["-ec", /^```sh\n([^]*?)^```/m.exec(readme)![1]!]));
  for (const [, file, code] of readme.matchAll(/^```tsx?\n\/\/ (\S+)\n([^]*?)^```/gm)) {
    mkdirSync(dirname(join(folder, file!)), { recursive: true });
    writeFileSync(join(folder, file!), code!);
  }
  await npx(folder, "next build");
  const server = await serve(
    folder,
    `next start -H 127.0.0.1 -p ${await freePort()}`,
    /Local: +(\S+)[^]*Ready/,
  );
  try {
    for (const javaScriptEnabled of [true, false]) {
      const page = await browser.newPage({ javaScriptEnabled });
      const shared = "A shared noteOnly its author may delete it.";
      await page.goto(server.url, { waitUntil: "networkidle" });
      await page.getByRole("button", { name: "Add" }).click();
      await expect(page.getByText("Write something.")).toBeVisible();
      await page.getByLabel("Note").fill("Mine");
      await page.getByRole("button", { name: "Add" }).click();
      await expect(page.getByRole("listitem")).toHaveText([shared, "MineDelete"]);
      await page.getByRole("button", { name: "Delete" }).click();
      await expect(page.getByRole("listitem")).toHaveText([shared]);
      await page.close();
    }
  } finally {
    await server.stop();
  }
});
