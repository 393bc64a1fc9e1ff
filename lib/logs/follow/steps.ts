import type { Lines, Source } from "./source";

export const POLL_MS = 100;

/** One look at a source. */
export interface Step {
  found: Lines | null;
  /** After those lines. */
  place: unknown;
  /** They were written a moment ago: the look before found none. */
  isLive: boolean;
}

export function* stepsOf(source: Source, stop: AbortSignal): Generator<Step, undefined> {
  let emptyAt = -Infinity;
  while (!stop.aborted && !source.hasEnded) {
    const found = source.next();
    const now = performance.now();
    yield { found, place: source.place(), isLive: now - emptyAt < 3 * POLL_MS };
    emptyAt = found ? -Infinity : now;
  }
}
