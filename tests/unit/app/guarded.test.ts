import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { guardOf } from "@/lib/kit/next";

const ROOT = resolve(import.meta.dirname, "../../..");
const METHODS = /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/;

/** All that anyone may reach without a rule. Adding to it should take a reviewer's thought. */
const PUBLIC = [
  "app/api/auth/[...nextauth]/route.ts",
  "app/api/health/route.ts",
  "app/api/v1/[...unknown]/route.ts",
  "app/appeal/route.ts",
  "app/setup/actions.ts",
  "app/setup/page.tsx",
  "app/sign-in/page.tsx",
];

const sources = ["app", "components", "lib", "policies"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.[jt]sx?$/.test(name) && !/^(kit|db\/generated)\//.test(name))
    .map((name) => ({ file: `${folder}/${name}`, text: readFileSync(join(ROOT, folder, name), "utf8") })),
);

/** Which exports of a file can be called from outside. */
function reachable({ file, text }: (typeof sources)[number]): RegExp | undefined {
  if (/^["']use server["']/.test(text)) return /./;
  if (/^app\/(.*\/)?route\.\w+$/.test(file)) return METHODS;
  // Next.js calls `generateMetadata` beside the page and outside its guard.
  return /^app\/(.*\/)?page\.\w+$/.test(file) ? /^(default|generateMetadata)$/ : undefined;
}

test("every server action, route handler and page is guarded or declared public", async () => {
  const found = [];
  for (const source of sources) {
    const names = reachable(source);
    if (!names) continue;
    const exported = Object.entries(await import(join(ROOT, source.file))).filter(([name]) =>
      names.test(name),
    );
    expect(exported, source.file).not.toEqual([]);
    found.push(
      ...exported.map(([name, value]) => ({ file: source.file, name, access: guardOf(value)?.access })),
    );
  }
  expect(found.filter(({ access }) => access === undefined)).toEqual([]);
  expect(
    [...new Set(found.filter(({ access }) => access === "public").map(({ file }) => file))].toSorted(),
  ).toEqual(PUBLIC);
});

test("no server action is declared inside a function, where the test above could not see it", () => {
  expect(sources.filter(({ text }) => /.["']use server["']/s.test(text)).map(({ file }) => file)).toEqual([]);
});
