import { fullPrefix, type Network, networkOfKey, type RangeEntry, RangeIndex, rangeKey } from "@/lib/address";

/** A site's enforced reports. A lookup finds, for each range, the one that ends last. */
export class SiteIndex extends RangeIndex {
  /** The other reports on a range. They still block a visitor whose pass is for the one that ends last. */
  readonly #outlasted = new Map<string, RangeEntry[]>();

  addReport(key: string, id: number, expiresAt: number): void {
    const range = networkOfKey(key);
    const held = this.get(range);
    const endsLast = !held || expiresAt > held.expiresAt;
    if (endsLast) this.set(range, id, expiresAt);
    // No pass is for a report on a single address.
    if (!held || range.prefix === fullPrefix(range.family)) return;
    this.#outlasted.set(key, [...(this.#outlasted.get(key) ?? []), endsLast ? held : { id, expiresAt }]);
  }

  deleteReports(key: string): void {
    this.delete(networkOfKey(key));
    this.#outlasted.delete(key);
  }

  reportsOn(range: Network): RangeEntry[] {
    const last = this.get(range);
    return last ? [last, ...(this.#outlasted.get(rangeKey(range)) ?? [])] : [];
  }
}
