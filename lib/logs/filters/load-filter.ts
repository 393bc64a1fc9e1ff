import { basename } from "node:path";
import { InputError } from "@/lib/errors";
import { compileDatePatterns, type DatePattern } from "./date-patterns";
import { FilterError } from "./filter-error";
import { FilterOptions } from "./filter-options";
import { compilePython, type Pattern } from "./python-regex";
import { readIncludes } from "./read-includes";
import { expandTags } from "./tags";

export interface Filter {
  /** The kind of its events. */
  name: string;
  prefix: Pattern | undefined;
  failures: Pattern[];
  ignored: Pattern[];
  dates: DatePattern[];
  /** How many lines an expression sees at once. */
  maxLines: number;
}

const MOST_LINES = 100;
const OPTION = /\s*([\w.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^,]*))\s*(?:,|$)/gy;

/** Loads `sshd.conf` or `sshd.conf[mode=aggressive]`. A filter runs whole or is refused. */
export function loadFilter(spec: string, { journal }: { journal?: boolean | undefined } = {}): Filter {
  const [, path = spec, brackets = ""] = /^([^[]+)\[(.*)\]$/s.exec(spec) ?? [];
  try {
    const given = optionsIn(brackets);
    const sections = readIncludes(path);
    const isTyped = sections.get("Definition")?.has("logtype") === true;
    const options = new FilterOptions(
      sections,
      new Map([...(journal && !isTyped ? [["logtype", "journal"] as const] : []), ...given]),
    );
    const filter = compile(basename(path).replace(/\.(?:conf|local)$/, ""), options);
    const idle = [...given.keys()].find((name) => !options.used.has(name));
    if (idle !== undefined) throw new FilterError(`It has no option ${idle}.`);
    return filter;
  } catch (error) {
    if (!(error instanceof FilterError)) throw error;
    throw new InputError("filter", `${basename(path)} cannot be used. ${error.message}`);
  }
}

function optionsIn(brackets: string): Map<string, string> {
  const found = [...brackets.matchAll(OPTION)];
  if (found.map(([all]) => all).join("") !== brackets)
    throw new FilterError("Its options must read like [mode=aggressive, name=value].");
  return new Map(
    found.map((one) => [one[1]!.toLowerCase(), (one[2] ?? one[3] ?? one[4]!).trim().replaceAll("%", "%%")]),
  );
}

function compile(name: string, options: FilterOptions): Filter {
  const maxLines = Number(options.get("maxlines") || 1);
  if (!Number.isInteger(maxLines) || maxLines < 1 || maxLines > MOST_LINES)
    throw new FilterError(`Its maxlines must be a whole number from 1 to ${MOST_LINES}.`);
  const patterns = (option: string, flags = ""): Pattern[] =>
    (options.get(option) ?? "")
      .split("\n")
      .filter((line) => line.trim() !== "")
      .map((line) => {
        // Such as <mdre-fast>, from a mode that the filter does not have. That expression would never match.
        if (/^<[a-z][\w-]*>$/.test(line))
          throw new FilterError(`Its ${option} uses ${line}, which is not set.`);
        return compilePython(expandTags(line), flags);
      });

  const [prefix, ...more] = patterns("prefregex");
  if (more.length > 0) throw new FilterError("Its prefregex has more than one line.");
  const failures = patterns("failregex", maxLines > 1 ? "m" : "");
  if (failures.length === 0)
    throw new FilterError("It has no failregex. It may be a part that other filters include.");
  const has = (pattern: Pattern, ...groups: string[]): boolean =>
    groups.some((group) => pattern.names.has(group) || prefix?.names.has(group));
  const blind = failures.findIndex((pattern) => !has(pattern, "ip4", "ip6", "dns", "mlfid"));
  if (blind >= 0 || !failures.some((pattern) => has(pattern, "ip4", "ip6")))
    throw new FilterError(
      `Its failregex number ${Math.max(blind, 0) + 1} has no <HOST> or <ADDR>, and only addresses can be counted.`,
    );
  return {
    name,
    prefix,
    failures,
    ignored: patterns("ignoreregex"),
    dates: compileDatePatterns(options.get("datepattern")),
    maxLines,
  };
}
