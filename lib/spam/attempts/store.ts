import type { NewAttempt } from "@/lib/db/attempts";
import type { AttemptStore } from "@/lib/kit/config";

/** Of a full window's times, Doorward's own stores give only the last, so that a high limit costs no more. */
export const TIMES_KEPT = 200;

/** An attempt store that also takes an attempt's own time, and keeps the last events under each key. */
export interface Store extends AttemptStore {
  record(key: string, attempt: NewAttempt): ReturnType<AttemptStore["record"]>;
  /** Gives the key's events as JSON, and drops them. */
  takeEvents(key: string): string[] | Promise<string[]>;
  /** How many attempts the key has from this time on. It changes nothing. A deployment's own store cannot say. */
  countSince?(key: string, since: number): number | Promise<number>;
}

/** What a full window held. */
export interface Held {
  times: number[];
  events: string[];
}
