import type { ReaderMemory } from "../log-reader";

/** Whole lines from one log. Lines with the same `log` are read by the same reader. */
export type Lines = { log: string; lines: string[] };

export interface Source {
  /** The next lines, or null if there are none for now. */
  next(): Lines | null;
  /** Where it is after the lines that it has given, as JSON. */
  place(): unknown;
  /** No more lines will come. */
  readonly hasEnded?: boolean;
  close(): void;
}

export interface SourceOptions {
  /** What `place` gave in an earlier run. */
  saved: unknown;
  fromStart: boolean;
  say: (text: string) => void;
}

/** What a follower keeps between runs. */
export interface State {
  place: unknown;
  readers: Record<string, ReaderMemory>;
  /** The requests for the lines just before `place`, which the server may not have had. */
  unsent: string[];
}
