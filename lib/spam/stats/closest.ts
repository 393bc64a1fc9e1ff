import type { Network } from "@/lib/address";

/** Of a site, in memory and in the database. */
export const CLOSEST_KEPT = 100;

export interface Count {
  watch: string;
  network: Network;
  abuserId: string | undefined;
  attempts: number;
  /** Of the limit. */
  share: number;
  at: number;
  expiresAt: number;
}

/** A site's counts that are closest to their limits, by the key of their attempts. */
export class Closest {
  counts = new Map<string, Count>();
  /** The keys that went over their limit, and so start again from nothing. */
  readonly crossed = new Set<string>();
  #floor = 0;

  wants(key: string, share: number): boolean {
    return share > this.#floor || this.counts.has(key);
  }

  set(key: string, count: Count): void {
    if (this.counts.set(key, count).size < 2 * CLOSEST_KEPT) return;
    const kept = [...this.counts].sort(([, a], [, b]) => b.share - a.share).slice(0, CLOSEST_KEPT);
    this.counts = new Map(kept);
    this.#floor = kept.at(-1)![1].share;
  }

  cross(key: string): void {
    this.counts.delete(key);
    if (this.crossed.size < 10 * CLOSEST_KEPT) this.crossed.add(key);
  }
}
