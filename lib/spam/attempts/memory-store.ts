import type { AttemptStore, AttemptWindow } from "@/lib/kit/config";

interface Entry {
  times: number[];
  windowMs: number;
}

/**
 * Counts in this process. It holds at most `maxKeys` keys and about `maxAttempts` attempts, in two generations:
 * when the young one has its half of either the old one is dropped, so a flood of new addresses pushes out the
 * idle keys and never a busy one.
 */
export class MemoryAttemptStore implements AttemptStore {
  #young = new Map<string, Entry>();
  #old = new Map<string, Entry>();
  #youngAttempts = 0;

  constructor(
    private readonly maxKeys = 200_000,
    private readonly maxAttempts = 4_000_000,
  ) {}

  get size(): number {
    return this.#young.size + this.#old.size;
  }

  record(key: string, window: AttemptWindow): number | null {
    const entry = this.#find(key, window);
    if (!entry && window.limit > 0) {
      this.#keep(key, { times: [window.now], windowMs: window.windowMs });
      return 1;
    }
    if (!entry || entry.times.length >= window.limit) return null;
    if (++this.#youngAttempts > this.maxAttempts / 2) this.#age();
    return entry.times.push(window.now);
  }

  drain(key: string, window: AttemptWindow): number[] | null {
    const entry = this.#find(key, window);
    if (!entry || entry.times.length < window.limit) return null;
    this.forget(key);
    return entry.times;
  }

  forget(key: string): void {
    this.#youngAttempts -= this.#young.get(key)?.times.length ?? 0;
    this.#young.delete(key);
    this.#old.delete(key);
  }

  prune(now: number): void {
    for (const generation of [this.#old, this.#young]) {
      for (const [key, { times, windowMs }] of generation) {
        if ((times.at(-1) ?? -Infinity) < now - windowMs) this.forget(key);
      }
    }
  }

  /** The key's entry, less the attempts that have left the window. */
  #find(key: string, { now, windowMs }: AttemptWindow): Entry | undefined {
    let entry = this.#young.get(key);
    if (!entry) {
      entry = this.#old.get(key);
      if (!entry) return undefined;
      this.#old.delete(key);
      this.#keep(key, entry);
    }
    entry.windowMs = windowMs;
    while (entry.times.length > 0 && entry.times[0]! < now - windowMs) {
      entry.times.shift();
      this.#youngAttempts--;
    }
    return entry;
  }

  #keep(key: string, entry: Entry): void {
    if (this.#young.size >= this.maxKeys / 2 || this.#youngAttempts >= this.maxAttempts / 2) this.#age();
    this.#young.set(key, entry);
    this.#youngAttempts += entry.times.length;
  }

  #age(): void {
    this.#old = this.#young;
    this.#young = new Map();
    this.#youngAttempts = 0;
  }
}
