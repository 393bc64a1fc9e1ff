//   const { problems } = await checkApplication({ policies, load: (path) => import(path) });
//   expect(problems).toEqual([]);

import { resolve } from "node:path";
import { guardOf, type Kind, type Mark } from "../http/mark.ts";
import type { AnyPolicy } from "../policy/index.ts";
import { refuseUnknownOptions } from "../policy/options.ts";
import { hasInlineAction, reachOf, sourceFiles, type SourceFile } from "./application-files.ts";
import { unknownFilterRules } from "./filter-rules.ts";

export interface ApplicationOptions {
  policies: readonly AnyPolicy[];
  /** `(path) => import(path)`, written in the test, so that the test runner compiles what is imported. */
  load: (path: string) => Promise<unknown>;
  /** The folder that holds `app` or `src/app`. Default: the working folder. */
  root?: string;
  /** Files and folders that are no part of the application, from `root`. */
  ignore?: readonly string[];
  /** What no wrapper can mark and anyone may reach: a file such as `app/sitemap.ts`, or `file#export`. */
  unguarded?: readonly string[];
}

export interface EntryPoint {
  kind: Kind;
  /** `/posts/[id]`, `GET /api/posts`, or an action's name. */
  name: string;
  file: string;
  exported: string;
  /** `undefined` if no wrapper made it. */
  access: Mark["access"] | undefined;
}

export interface ApplicationReport {
  /** One sentence for each. */
  problems: string[];
  entryPoints: EntryPoint[];
}

/** Checks that every page, route and action is guarded or declared public, and that the policies' filters name real rules. */
export async function checkApplication(options: ApplicationOptions): Promise<ApplicationReport> {
  refuseUnknownOptions("checkApplication()", options, ["policies", "load", "root", "ignore", "unguarded"]);
  const { policies, load, root = ".", ignore = [], unguarded = [] } = options;
  const sources = sourceFiles(root, ignore);
  const entryPoints: EntryPoint[] = [];
  for (const source of sources) {
    // A file that is declared open as a whole need not be one that the test runner can import.
    if (!unguarded.includes(source.file)) entryPoints.push(...(await entryPointsIn(source, root, load)));
  }

  const bare = entryPoints.filter(({ access }) => access === undefined);
  const known = [...sources.filter(reachOf).map(({ file }) => file), ...bare.map(placeOf)];
  const problems = [
    ...(known.length === 0 ? [`No page, route or action was found in ${resolve(root)}. Set root.`] : []),
    ...bare
      .filter((entry) => !unguarded.includes(placeOf(entry)))
      .map((entry) => `${placeOf(entry)} is neither guarded nor declared public.`),
    ...sources
      .filter(hasInlineAction)
      .map(({ file }) => `${file} declares an action inside a function. Export it from a "use server" file.`),
    ...unguarded
      .filter((place) => !known.includes(place))
      .map((place) => `${place} is listed as unguarded, but is guarded or cannot be reached.`),
    ...unknownFilterRules(policies),
  ];
  return { problems, entryPoints };
}

function placeOf({ file, exported }: EntryPoint): string {
  return `${file}#${exported}`;
}

async function entryPointsIn(
  source: SourceFile,
  root: string,
  load: ApplicationOptions["load"],
): Promise<EntryPoint[]> {
  const { file } = source;
  const reach = reachOf(source);
  if (reach === undefined) return [];
  const exports = await load(resolve(root, file)).catch((cause: unknown) => {
    throw new Error(`${file} could not be imported: ${String(cause)}`, { cause });
  });
  return Object.entries(exports as Record<string, unknown>).flatMap(([exported, value]) => {
    const name = reach.nameOf(exported);
    return name === undefined
      ? []
      : [{ kind: reach.kind, name, file, exported, access: guardOf(value)?.access }];
  });
}
