import type { Lines, Source } from "./source";

export const POLL_MS = 100;

/** One look at a source. */
export interface Step {
  found: Lines | null;
  /** After those lines. */
  place: unknown;
  /** About when they were written. That is known only if the look just before found none. */
  writtenAt: number | undefined;
}

export function* stepsOf(source: Source, stop: AbortSignal): Generator<Step, undefined> {
  let emptyAt = -Infinity;
  while (!stop.aborted && !source.hasEnded) {
    const found = source.next();
    const now = Date.now();
    yield { found, place: source.place(), writtenAt: now - emptyAt < 3 * POLL_MS ? now : undefined };
    emptyAt = found ? -Infinity : now;
  }
}
