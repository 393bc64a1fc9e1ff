// Which files of a Next.js application the outside can reach, and through which exports.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import type { Kind } from "../http/mark.ts";

export interface SourceFile {
  /** From the application's root, with forward slashes. */
  file: string;
  text: string;
}

export interface Reach {
  kind: Kind;
  /** What an export is called from outside, or `undefined` if it cannot be reached. */
  nameOf(exported: string): string | undefined;
}

const SOURCE = /\.([cm]?[jt]s|[jt]sx|mdx)$/;
const TEST = /\.(test|spec|d)\.\w+$/;
const NOT_SOURCE = /^(dist|build|out|coverage|public|tests?|e2e)$|(^|\/)(node_modules|__tests__)$/;
const ROUTER = /^(src\/)?(app|pages)\//;

export function sourceFiles(root: string, ignore: readonly string[], folder = ""): SourceFile[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const file = posix.join(folder, entry.name);
    // Inside a router a dot hides nothing: `.well-known` is a route.
    const hidden = entry.name.startsWith(".") && !ROUTER.test(file);
    if (hidden || NOT_SOURCE.test(file) || ignore.includes(file)) return [];
    if (statSync(join(root, file), { throwIfNoEntry: false })?.isDirectory())
      return sourceFiles(root, ignore, file);
    return SOURCE.test(file) && !TEST.test(file)
      ? [{ file, text: readFileSync(join(root, file), "utf8") }]
      : [];
  });
}

const COMMENT = String.raw`\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/`;
const DIRECTIVE = String.raw`(?:\s|${COMMENT}|["']use (?!server)[\w :-]+["'];?)*["']use server["']`;
const ACTIONS_FILE = new RegExp(`^${DIRECTIVE}`);
const INLINE_ACTION = new RegExp(String.raw`[)>\w\]}]\s*\{${DIRECTIVE}\s*(?:[;\n]|\/[/*])`);

/** Such an action is no export, so nothing can be learnt of its guard. */
export function hasInlineAction({ file, text }: SourceFile): boolean {
  return !file.endsWith(".mdx") && text.includes("use server") && INLINE_ACTION.test(text.replace(/\r/g, ""));
}

const METHOD = /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/;
// Next.js calls the last two beside the page, and outside its guard.
const PAGE_EXPORT = /^(default|generateMetadata|generateViewport)$/;
const METADATA_ROUTE = /^(sitemap|robots|manifest|(icon|apple-icon|opengraph-image|twitter-image)\d?)$/;

export function reachOf({ file, text }: SourceFile): Reach | undefined {
  if (ACTIONS_FILE.test(text.replace(/\r/g, ""))) return { kind: "action", nameOf: (exported) => exported };
  const [, router, folder = "", base = ""] =
    /^(?:src\/)?(app|pages)(.*)\/([^/]+)\.\w+$/.exec(ROUTER.test(file) ? file : "") ?? [];
  const only = (kind: Kind, exports: RegExp, name: string): Reach => ({
    kind,
    nameOf: (exported) => (exports.test(exported) ? name : undefined),
  });
  if (router === "pages")
    return base.startsWith("_") ? undefined : only("page", /^default$/, `${folder}/${base}`);
  if (router === undefined || folder.includes("/_")) return undefined;

  const path = folder.replace(/\/(\([^/)]+\)|@[^/]+)(?=\/|$)/g, "");
  if (base === "page" || base === "default") return only("page", PAGE_EXPORT, path || "/");
  if (METADATA_ROUTE.test(base)) return only("route", /^default$/, `GET ${path}/${base}`);
  if (base !== "route") return undefined;
  return {
    kind: "route",
    nameOf: (exported) => (METHOD.test(exported) ? `${exported} ${path || "/"}` : undefined),
  };
}
