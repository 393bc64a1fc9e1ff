export type Awaitable<T> = T | Promise<T>;

/** The window holds the attempts made at `now - windowMs` or later, and is full with `limit` of them. */
export interface AttemptWindow {
  limit: number;
  windowMs: number;
  now: number;
  /** Only for a store with `distinct`. If the window holds this value, `record` adds nothing and gives its number. */
  value?: string | undefined;
}

/** Keeps the times of attempts by key. `record` and `drain` must each be atomic. */
export interface AttemptStore {
  /** True when all processes see the same attempts. Otherwise each is told to forget a cleared address. */
  readonly shared?: boolean;
  /** True when `record` reads `value`, which a watch with `--distinct` needs. */
  readonly distinct?: boolean;
  /** Adds an attempt and gives the number now in the window. A full window is left as it is and gives null. */
  record(key: string, window: AttemptWindow): Awaitable<number | null>;
  /** Empties a full window and gives its times, oldest first. Any other is left as it is and gives null. */
  drain(key: string, window: AttemptWindow): Awaitable<number[] | null>;
  forget(key: string): Awaitable<void>;
  /** Called every few seconds, to drop the attempts whose window has passed. */
  prune?(now: number): Awaitable<void>;
  close?(): Awaitable<void>;
}
