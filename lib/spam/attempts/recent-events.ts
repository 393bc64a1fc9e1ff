import type { NewAttempt } from "@/lib/db/attempts";
import { EVENTS_KEPT } from "@/lib/events";

type Kept = { until: number; json: string }[];

/** The last events under each key, in this process. Past `mostCharacters`, the keys that have been idle longest go. */
export class RecentEvents {
  #young = new Map<string, Kept>();
  #old = new Map<string, Kept>();
  /** What has been added to the young generation, which is at least what it holds. */
  #characters = 0;

  constructor(private readonly mostCharacters = 32_000_000) {}

  add(key: string, { event, windowMs, now, at = now }: NewAttempt): void {
    if (!event) return;
    if (this.#characters > this.mostCharacters / 2) {
      this.#old = this.#young;
      this.#young = new Map();
      this.#characters = 0;
    }
    const [before, added] = [this.#young.get(key), { until: at + windowMs, json: event() }];
    const kept = [...(before ?? this.#old.get(key) ?? []), added].sort((a, b) => a.until - b.until);
    for (const { json } of before ? [added] : kept) this.#characters += json.length;
    this.#old.delete(key);
    this.#young.set(key, kept.slice(-EVENTS_KEPT));
  }

  take(key: string): string[] {
    const kept = this.#young.get(key) ?? this.#old.get(key) ?? [];
    this.#young.delete(key);
    this.#old.delete(key);
    return kept.map(({ json }) => json);
  }

  prune(now: number): void {
    for (const generation of [this.#old, this.#young]) {
      for (const [key, kept] of generation) if (kept.at(-1)!.until < now) generation.delete(key);
    }
  }
}
