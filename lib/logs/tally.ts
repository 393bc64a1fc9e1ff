import { lineWithoutQuery } from "@/lib/events";
import { excerpt } from "@/lib/text/excerpt";
import type { Skip } from "./reading";

const SAMPLES = 10;

export interface UnreadableLine {
  line: number;
  reason: string;
  text: string;
}

/** What became of a log's lines. */
export class Tally {
  /** Those that are not blank. */
  lines = 0;
  events = 0;
  unreadable = 0;
  /** The first few. */
  readonly unreadableSamples: UnreadableLine[] = [];
  readonly skipped = new Map<Skip, { count: number; firstLine: number }>();

  skip(skip: Skip, line: number, text: string): void {
    const earlier = this.skipped.get(skip);
    if (earlier) earlier.count++;
    else this.skipped.set(skip, { count: 1, firstLine: line });
    if (skip.isUnreadable && ++this.unreadable <= SAMPLES)
      this.unreadableSamples.push({
        line,
        reason: skip.reason,
        text: excerpt(lineWithoutQuery(text.slice(0, 1000)), 200),
      });
  }

  get understandsNothing(): boolean {
    return this.lines > 0 && this.unreadable === this.lines;
  }
}

export const NOTHING_UNDERSTOOD =
  "No line is in the common or combined log format, or in another that Doorward knows. Give --log-format or --filter.";

export function counted(count: number, noun: string): string {
  // `toLocaleString` would first load the locale, which takes as long as reading thousands of lines.
  return `${String(count).replace(/\B(?=(?:\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}
