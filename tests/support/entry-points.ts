import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { guardOf } from "@/lib/kit/next";

const ROOT = resolve(import.meta.dirname, "../..");

export const sources = ["app", "components", "lib", "policies"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.[jt]sx?$/.test(name) && !/^(kit|db\/generated)\//.test(name))
    .map((name) => ({ file: `${folder}/${name}`, text: readFileSync(join(ROOT, folder, name), "utf8") })),
);

/** What an export is called from outside, or nothing if it cannot be reached. */
function namer({ file, text }: (typeof sources)[number]): ((exported: string) => string | false) | undefined {
  if (/^["']use server["']/.test(text)) return (exported) => exported;
  const [, folder, kind] = /^app(.*)\/(page|route)\.\w+$/.exec(file) ?? [];
  const path = folder?.replace(/\/\([^)]+\)/g, "");
  if (kind === "route") return (exported) => /^[A-Z]+$/.test(exported) && `${exported} ${path}`;
  // Next.js calls `generateMetadata` beside the page and outside its guard.
  return kind === "page" ? (exported) => /^(default|generateMetadata)$/.test(exported) && path! : undefined;
}

/** Every server action, route handler and page, with how it is guarded. */
export async function entryPoints() {
  const found = [];
  for (const source of sources) {
    const nameOf = namer(source);
    if (!nameOf) continue;
    for (const [exported, value] of Object.entries(await import(join(ROOT, source.file)))) {
      const name = nameOf(exported);
      if (typeof name === "string") found.push({ name, file: source.file, access: guardOf(value)?.access });
    }
  }
  return found;
}
