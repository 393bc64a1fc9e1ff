import { fullPrefix, networkOfKey, rangeKey } from "@/lib/address";
import { driverSlot } from "@/lib/db";
import type { BlockRow } from "@/lib/db/blocks";
import { UNSETTLED } from "../reports/settled";
import { type Block, type Ends, lastToEnd, sourcesOf } from "./effective";
import { type Holes, piecesOf } from "./holes";

/** A site's effective blocks as the database has them, for one page of a feed or an export. */
export class StoredBlocks {
  /** The reports on each range that has been read. */
  readonly #reported = new Map<string, Block[]>();

  constructor(
    readonly siteId: string,
    readonly holes: Holes,
    readonly now: number,
  ) {}

  /** The next reported ranges in order of address, and the key to go on after. */
  async scan(
    { after, upTo = "7", fromReport = 0 }: { after: string; upTo?: string; fromReport?: number },
    take: number,
  ): Promise<{ keys: string[]; next: string | null }> {
    const rows = await driverSlot
      .get()
      .readBlocks({ hidden: UNSETTLED, siteId: this.siteId, afterKey: after, upTo, take });
    const next = rows.length === take ? rows.at(-1)![2] : null;
    const wanted = rows.filter(([id, , key]) => id >= fromReport || key === next);
    // The last range may have more reports than the page had room for.
    this.#note(rows.filter(([, , key]) => key !== next));
    return { keys: [...new Set(wanted.map(([, , key]) => key))], next };
  }

  /** The next blocks in order of address, with the ranges that were looked at for them. */
  async page(after: string, take: number): Promise<{ ends: Ends; keys: Set<string>; next: string | null }> {
    const { keys: reported, next } = await this.scan({ after }, take);
    const keys = this.withPieces(reported);
    const ends = await this.endsOf(keys);
    for (const [key, end] of ends) if (end === null) ends.delete(key);
    return { ends, keys, next };
  }

  /** The keys of these reported ranges, and of the pieces that holes leave of them. */
  withPieces(keys: Iterable<string>): Set<string> {
    const all = new Set<string>();
    for (const key of keys) {
      all.add(key);
      const range = networkOfKey(key);
      if (range.prefix === fullPrefix(range.family)) continue;
      for (const piece of piecesOf(range, this.holes, this.now))
        if (this.holes.allow(piece, this.now) || !this.holes.split(piece, this.now)) all.add(rangeKey(piece));
    }
    return all;
  }

  /** Whether each of these is a block by itself, and until when. A wider block may cover one that is not. */
  async endsOf(keys: Iterable<string>): Promise<Ends> {
    const sources = [...keys].map((key) => {
      const ranges = sourcesOf(networkOfKey(key), this.holes, this.now);
      return { key, from: ranges.length === 1 ? [key] : ranges.map(rangeKey) };
    });
    await this.read(sources.flatMap(({ key, from }) => (from.length > 0 ? from : key)));
    return new Map(sources.map(({ key, from }) => [key, this.endUnder(from, key)]));
  }

  /** Until when the reports on ranges that have been read block a range inside them, whatever allow rules there are. */
  endUnder(sources: string[], key: string): number | null {
    const reports = sources.flatMap((source) => this.#reported.get(source)!);
    return lastToEnd(reports, this.holes.exemptions(networkOfKey(key)), this.now)?.expiresAt ?? null;
  }

  /** Whether a range that has been read has a report in force, whatever holes there are. */
  isReported(key: string): boolean {
    return this.#reported.get(key)!.some(({ expiresAt }) => expiresAt > this.now);
  }

  async read(keys: string[]): Promise<void> {
    const unread = [...new Set(keys.filter((key) => !this.#reported.has(key)))];
    while (unread.length > 0) {
      const rangeKeys = unread.splice(0, 500);
      for (const key of rangeKeys) this.#reported.set(key, []);
      this.#note(await driverSlot.get().readBlocks({ hidden: UNSETTLED, siteId: this.siteId, rangeKeys }));
    }
  }

  #note(rows: BlockRow[]): void {
    for (const [id, , key, expiresAt] of rows)
      this.#reported.set(key, [...(this.#reported.get(key) ?? []), { id, expiresAt: expiresAt ?? Infinity }]);
  }
}
