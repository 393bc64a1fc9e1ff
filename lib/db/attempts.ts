// How attempts are rows, for both databases.
import type { AttemptWindow } from "@/lib/kit/config";

/** One attempt, as Doorward's own stores take it. */
export interface NewAttempt extends AttemptWindow {
  /** When it was made, if that was before `now`. */
  at?: number | undefined;
  /** Gives the event behind it as JSON. Most attempts of a flood are never stored, so it is made on demand. */
  event?: (() => string) | undefined;
}

export interface AttemptRow extends NewAttempt {
  key: string;
}

/** Up to this limit each attempt has a row. */
export const MOST_SINGLE_ROWS = 1000;
const SLICES = 250;
/** The nonce of a row that the attempts of one slice share. */
export const SLICE = -1;

/**
 * Under a higher limit, the attempts of one slice of the window share a row, so that counting them costs the same
 * whatever the limit. They leave the window with the slice's start: a little early, and never late.
 */
export function placeOf({ limit, windowMs, now, at = now }: NewAttempt): { at: number; nonce: number } {
  if (limit <= MOST_SINGLE_ROWS) return { at, nonce: nextNonce() };
  return { at: at - (at % Math.ceil(windowMs / SLICES)), nonce: SLICE };
}

let nonce = Math.floor(Math.random() * 2 ** 30);

/** Tells apart, and keeps in order, the rows of one millisecond. */
export function nextNonce(): number {
  nonce = (nonce + 1) % 2 ** 31;
  return nonce;
}
