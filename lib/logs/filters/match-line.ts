import type { Entry } from "../reading";
import { findDate, type FoundDate } from "./find-date";
import type { Filter } from "./load-filter";
import type { Pattern } from "./python-regex";

export type Groups = Record<string, string | undefined>;

export interface Matched {
  /** The named groups of the expression that matched, if one did. */
  groups: Groups | undefined;
  isIgnored: boolean;
  /** This line's date, or else the last one that was seen. */
  date: FoundDate | undefined;
  isDated: boolean;
  /** The lines that the next one is seen with, where `maxlines` is more than 1. */
  held: readonly string[];
}

/** Runs a filter's expressions over one line. It changes nothing, so it can be stopped at any point. */
export function matchLine(filter: Filter, entry: Entry, previous: Matched | undefined): Matched {
  const { line } = entry;
  const found = entry.isJournal ? undefined : findDate(line, filter.dates, previous?.date);
  const undated = found ? line.slice(0, found.start) + line.slice(found.end) : line;
  const held = filter.maxLines > 1 ? [...(previous?.held ?? []), undated].slice(-filter.maxLines) : [];
  const isDated = found !== undefined && found.time !== null;
  const result: Matched = {
    groups: undefined,
    isIgnored: false,
    date: isDated ? found : previous?.date,
    isDated,
    held,
  };

  const whole = `${filter.maxLines > 1 ? held.join("\n") : undated}\n`;
  let text = whole;
  const prefix = filter.prefix?.regex.exec(whole);
  if (prefix === null) return result;
  const content = prefix?.[filter.prefix!.names.get("content") ?? -1];
  if (content) {
    text = `${content}\n`;
    if (filter.maxLines > 1) result.held = [content];
  }

  for (const pattern of filter.failures) {
    const match = pattern.regex.exec(text);
    if (match === null) continue;
    const groups = groupsOf(pattern, match, prefix ? groupsOf(filter.prefix!, prefix, {}) : {});
    if (filter.maxLines > 1) [text, result.held] = splitMatched(match, groups);
    const seen = content && filter.maxLines === 1 ? [text, whole] : [text];
    result.isIgnored = filter.ignored.some(({ regex }) => seen.some((one) => regex.test(one)));
    result.groups = groups;
    break;
  }
  return result;
}

function groupsOf({ names }: Pattern, match: RegExpExecArray, groups: Groups): Groups {
  for (const [name, number] of names) groups[name] = match[number] ?? groups[name];
  // <F-ALT_USER> stands in for <F-USER>, and so on.
  for (const name of names.keys())
    if (name.startsWith("alt_") && groups[name]) groups[name.slice(4).replace(/_?\d+$/, "")] ||= groups[name];
  return groups;
}

/** The lines that matched, and the others. Only those can be part of a later match. */
function splitMatched(match: RegExpExecArray, groups: Groups): [string, string[]] {
  const { input, index } = match;
  const start = input.lastIndexOf("\n", index) + 1;
  const end = input.indexOf("\n", Math.max(index + match[0].length - 1, start)) + 1 || input.length;
  const skipped = Object.entries(groups).map(([name, text]) =>
    name.startsWith("skiplines") ? (text ?? "") : "",
  );
  const rest = input.slice(0, start) + skipped.join("") + input.slice(end);
  return [
    skipped.reduce((text, gap) => text.replace(gap, ""), input.slice(start, end)),
    rest.split("\n").slice(0, -1),
  ];
}
