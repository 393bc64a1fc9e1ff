import { timeOfFields } from "./date-fields";
import type { DatePattern } from "./date-patterns";

export interface FoundDate {
  pattern: DatePattern;
  /** What the pattern matched, from the start of the line. */
  lead: string;
  start: number;
  end: number;
  time: number | null;
}

/** The first date that is anchored, or else the leftmost. A log seldom changes, so `last` is tried first. */
export function findDate(
  line: string,
  patterns: readonly DatePattern[],
  last?: FoundDate,
): FoundDate | undefined {
  if (last?.pattern.isAnchored && last.end > last.start) {
    // Another line of the same second: what follows the date is the same as far as any pattern looks.
    if (line.startsWith(last.lead)) return last;
    const again = last.pattern.regex.exec(line);
    if (again) return dateIn(again, last.pattern);
  }
  let best: { match: RegExpExecArray; pattern: DatePattern } | undefined;
  for (const pattern of patterns) {
    const match = pattern.regex.exec(line);
    if (match && pattern.isAnchored) return dateIn(match, pattern);
    if (match && (!best || match.index < best.match.index)) best = { match, pattern };
  }
  return best && dateIn(best.match, best.pattern);
}

function dateIn(match: RegExpExecArray, pattern: DatePattern): FoundDate {
  const [start, end] = match.indices![pattern.cut] ?? [0, 0];
  const time = timeOfFields((name) => match[pattern.names.get(name) ?? -1]);
  // Far enough to see that no year, fraction or zone follows. A line break stands for the end of a shorter line.
  const lead = `${match.input}\n`.slice(0, match.index + match[0].length + 6);
  return { pattern, lead, start, end, time };
}
