export const SECOND = 1000;
export const MINUTE = 60 * SECOND;

/** Something that a serving process does by itself, at start and then again after each pause. */
export interface Job {
  name: string;
  everyMs: number;
  /** Every instance runs every job, so it must be safe to run twice at once. The signal says to stop soon. */
  run: (signal: AbortSignal) => unknown;
}
