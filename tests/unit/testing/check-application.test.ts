import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { definePolicy, deny } from "doorward/policy";
import { checkApplication, type ApplicationOptions } from "doorward/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { guardsFor } from "../next/guards";

vi.stubGlobal("guards", guardsFor(null));

function check(files: Record<string, string>, options: Partial<ApplicationOptions> = {}) {
  const root = mkdtempSync(join(tmpdir(), "doorward-host-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
  }
  return checkApplication({ root, policies: [], load: (path) => import(path), ...options });
}

const home = { "app/page.ts": "export default guards.publicPage({}, () => null);" };
const page = "export default () => null;";
const route = "export const GET = () => null;";
const save = "export const save = async () => null;";

test("it lists every page, route and action with its guard, and nothing else", async () => {
  const { problems, entryPoints } = await check({
    "src/app/(site)/@side/page.ts": home["app/page.ts"],
    "src/app/api/[id]/route.ts":
      'export const dynamic = "auto", PUT = guards.route("post.create", {}, () => 1);',
    "src/lib/actions.ts": '"use server";\nexport const save = guards.action("post.create", {}, () => 1);',
    "src/lib/words.ts": '// Not a "use server" file.\nexport const words = { "use server": 1 };',
    "src/app/layout.ts": page,
    "src/app/_drafts/page.ts": page,
    "src/app/page.test.ts": `"use server";\n${save}`,
    "node_modules/other/actions.js": `"use server";\n${save}`,
    "application/page.ts": page,
  });
  expect(problems).toEqual([]);
  expect(entryPoints.map(({ kind, name, access }) => `${kind} ${name}: ${access}`)).toEqual([
    "page /: public",
    "route PUT /api/[id]: rule",
    "action save: rule",
  ]);
});

test.each([
  ["app/admin/page.js", "default", page],
  ["app/test/page.ts", "default", page],
  ["app/@side/default.ts", "default", page],
  ["app/a/page.ts", "generateMetadata", `${home["app/page.ts"]} export const generateMetadata = () => ({});`],
  ["app/.well-known/x/route.ts", "GET", route],
  ["app/posts/opengraph-image.ts", "default", page],
  ["pages/api/old.ts", "default", page],
  ["lib/save.ts", "save", `\uFEFF// Saves.\r\n/* More. */\r\n"use strict";\r\n'use server'\r\n${save}`],
])("it finds %s#%s unguarded, unless that is declared", async (file, exported, text) => {
  const [files, place] = [{ ...home, [file]: text }, `${file}#${exported}`];
  expect((await check(files)).problems).toEqual([`${place} is neither guarded nor declared public.`]);
  for (const declared of [file, place])
    expect((await check(files, { unguarded: [declared] })).problems).toEqual([]);
});

test.each([
  'async function save() {\n  "use server";\n}',
  "const save = async () => { // Saves.\n'use server'\n}",
])("it finds the inline action %j", async (text) => {
  const { problems } = await check({ ...home, "components/form.tsx": text });
  expect(problems).toEqual([expect.stringContaining("components/form.tsx declares an action inside")]);
});

test("an empty folder, a stale exception and a file that does not load are no success", async () => {
  expect((await check({})).problems).toEqual([expect.stringContaining("Set root")]);
  expect((await check(home, { unguarded: ["app/gone.ts"] })).problems).toEqual([
    expect.stringContaining("app/gone.ts"),
  ]);
  await expect(check({ "app/page.ts": 'throw new Error("no key");' })).rejects.toThrow(
    /app\/page.ts.*no key/,
  );
});

test("it finds a pre-check whose filter names no rule", async () => {
  const post = definePolicy("post")
    .before("frozen", () => deny(), { only: ["delete"] })
    .rule("destroy", () => true);
  expect((await check(home, { policies: [post] })).problems).toEqual([expect.stringContaining('"delete"')]);
});
