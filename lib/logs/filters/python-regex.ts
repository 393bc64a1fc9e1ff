import { messageOf } from "@/lib/errors";
import { excerpt } from "@/lib/text/excerpt";
import { FilterError } from "./filter-error";
import { ESCAPE, translateAtom } from "./python-atoms";

/** A compiled expression. Its groups are numbered, which is faster, so their names are kept beside it. */
export interface Pattern {
  regex: RegExp;
  names: Map<string, number>;
  /** The number that each of Python's groups has here, from 1. */
  numbers: number[];
}

const DEEPEST = 100;
const TOKEN = new RegExp(
  [
    String.raw`\\[1-9]\d?(?!\d)`,
    ESCAPE,
    String.raw`\[\^?\]?(?:\\[^]|[^\]\\])*\]`,
    String.raw`\(\?(?:P<\w+>|P=\w+\)|#[^)]*\)|\(\w+\)|[a-zA-Z]*(?:-[a-z]+)?[:)]|<?[=!]|[^])`,
    String.raw`(?:[*+?]|\{(?:\d+|\d*,\d*)\})[?+]?`,
    "[^]",
  ].join("|"),
  "gu",
);
/** Whether the group was set: only a reference to one that was not can match at the very end. */
const unset = (marker: number): string => `[^]*$\\${marker}`;

/** Compiles an expression in Python's dialect. What JavaScript could only get nearly right is refused. */
export function compilePython(source: string, flags = ""): Pattern {
  const tokens = source.match(TOKEN) ?? [];
  const conditions = new Set(tokens.flatMap((token) => /^\(\?\((\w+)\)$/.exec(token)?.[1] ?? []));
  const names = new Map<string, number>();
  const markers = new Map<string, number>();
  const numbers = [0];
  let [at, groups] = [0, 0];

  function branches(flags: string, depth: number): string[] {
    if (depth > DEEPEST) throw new FilterError(`its groups are nested more than ${DEEPEST} deep`);
    const found = [""];
    for (let token = tokens[at++]; token !== ")"; token = tokens[at++]) {
      if (token === undefined && depth === 0) return found;
      if (token === undefined) throw new FilterError("a ( is never closed");
      if (token === "|") found.push("");
      // fail2ban takes flags to hold from where they stand to the end of their group.
      else if (/^\(\?[a-zA-Z]+\)$/.test(token)) flags = withFlags(flags, token);
      else
        found[found.length - 1] += token.startsWith("(")
          ? group(token, flags, depth + 1)
          : single(token, flags);
    }
    if (depth === 0) throw new FilterError("a ) closes nothing");
    return found;
  }

  function group(token: string, flags: string, depth: number): string {
    const name = /\w+(?=[>)]$)/.exec(token)?.[0] ?? "";
    if (token.startsWith("(?#")) return "";
    if (token.startsWith("(?P=")) return `(?:\\${known(names.get(name), name)})`;
    if (token.startsWith("(?(")) {
      const test = unset(known(markers.get(name), name));
      const [yes, no = ""] = branches(flags, depth);
      return `(?:(?!${test})${yes}|(?=${test})${no})`;
    }
    if (token.endsWith(":")) return `(?:${branches(withFlags(flags, token), depth).join("|")})`;
    // Under the `u` flag, only a group around a look-ahead can be repeated.
    if (/[=!]$/.test(token)) return `(?:${token}${branches(flags, depth).join("|")}))`;
    if (token !== "(" && !token.startsWith("(?P<")) throw new FilterError(`${token} is not supported`);

    if (names.has(name)) throw new FilterError(`it has two groups named ${name}`);
    numbers.push(++groups);
    if (name !== "") names.set(name, groups);
    const tested = [name, String(numbers.length - 1)].filter((key) => conditions.has(key));
    if (tested.length === 0) return `(${branches(flags, depth).join("|")})`;
    // The group may match no text, so a second one notes the next character.
    groups++;
    for (const key of tested) markers.set(key, groups);
    return `((?=([^]?))(?:${branches(flags, depth).join("|")}))`;
  }

  function single(token: string, flags: string): string {
    if (/^\\[1-9]\d?$/.test(token)) return `(?:\\${known(numbers[Number(token.slice(1))], token)})`;
    if (/^[*+?]|^\{./.test(token)) {
      if (/.\+$/.test(token)) throw new FilterError(`the possessive ${token} is not supported`);
      return token.replace("{,", "{0,");
    }
    if (token === "[") throw new FilterError("a [ is never closed");
    if (token === ".") return flags.includes("s") ? "[^]" : "[^\\n]";
    if (token === "^") return flags.includes("m") ? "(?:(?<![^\\n]))" : "(?:^)";
    if (token === "$") return flags.includes("m") ? "(?:(?![^\\n]))" : "(?:(?=\\n?$))";
    if (token === "\\A" || token === "\\Z") return token === "\\A" ? "^" : "$";
    return /^\\[bB]$/.test(token) ? token : translateAtom(token, flags.includes("i"));
  }

  try {
    return { regex: new RegExp(branches(flags, 0).join("|"), "u"), names, numbers };
  } catch (error) {
    const cause = error instanceof FilterError ? error.message : messageOf(error).replace(/^.*: /s, "");
    throw new FilterError(`In the expression ${excerpt(source, 80)}: ${cause}.`);
  }
}

function known(group: number | undefined, name: string): number {
  if (group === undefined) throw new FilterError(`it refers to a group ${name} that does not come before`);
  return group;
}

function withFlags(flags: string, token: string): string {
  const [on = "", off = ""] = token.slice(2, -1).split("-");
  if (/[^imsu]/.test(on + off)) throw new FilterError(`the flags in ${token} are not supported`);
  return [...flags, ...on].filter((flag) => !off.includes(flag)).join("");
}
