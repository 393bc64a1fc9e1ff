import type { NewAttempt } from "@/lib/db/attempts";
import type { AttemptStore, AttemptWindow } from "@/lib/kit/config";
import { RecentEvents } from "./recent-events";
import type { Store } from "./store";

/** The store of a deployment's configuration. It is given times alone, so the events stay in this process. */
export class OwnStore implements Store {
  readonly shared: boolean;
  readonly distinct: boolean;
  readonly #events = new RecentEvents();

  constructor(private readonly store: AttemptStore) {
    this.shared = store.shared ?? false;
    this.distinct = store.distinct ?? false;
  }

  async record(key: string, attempt: NewAttempt): Promise<number | null> {
    const held = await this.store.record(key, windowOf(attempt));
    if (held !== null) this.#events.add(key, attempt);
    return held;
  }

  async drain(key: string, attempt: NewAttempt): Promise<number[] | null> {
    return this.store.drain(key, windowOf(attempt));
  }

  takeEvents(key: string): string[] {
    return this.#events.take(key);
  }

  async forget(key: string): Promise<void> {
    this.#events.take(key);
    await this.store.forget(key);
  }

  async prune(now: number): Promise<void> {
    this.#events.prune(now);
    await this.store.prune?.(now);
  }

  async close(): Promise<void> {
    await this.store.close?.();
  }
}

function windowOf({ limit, windowMs, now, at = now, value }: NewAttempt): AttemptWindow {
  return { limit, windowMs, now: at, ...(value !== undefined && { value }) };
}
