// Who is blocked on a site: its active, enforced reports, less its holes. The gate asks about one address, and the
// feeds and the export ask for ranges. A report with a hole in it is given as the pieces around the hole:
//
//     192.0.2.0/24 less 192.0.2.64/26   →   192.0.2.0/26 and 192.0.2.128/25
//
// A pass is a hole in some reports only, so its own range is a block while any other covers it.
import { coveringNetworks, type Network, rangeKey } from "@/lib/address";
import { blocklistSlot } from "./blocklist";
import { type Holes, otherHalf } from "./holes";
import { rulebookSlot } from "./rulebook";

export interface Block {
  /** The report's id. */
  id: number;
  /** Infinity: until cleared. */
  expiresAt: number;
}

/** Ranges by their keys, each with the time at which its block ends. Null: it is no block. */
export type Ends = Map<string, number | null>;

/** What blocks an address on a site, from memory alone. An allow rule beats every report. */
export function findBlock(siteId: string, address: Network, now: number = Date.now()): Block | null {
  const { holes } = rulebookSlot.get().site(siteId);
  if (holes.allow(address, now)) return null;
  const index = blocklistSlot.get().index(siteId);
  const found = index?.find(address, now) ?? null;
  if (!found) return null;
  const exempt = holes.exemptions(address);
  if (!exempt.includes(found.id)) return found;
  return lastToEnd(
    coveringNetworks(address).flatMap((range) => index!.reportsOn(range)),
    exempt,
    now,
  );
}

/** Of the reports in force that are not exempt, the one that ends last; in a tie, the first. */
export function lastToEnd(reports: Block[], exempt: readonly number[], now: number): Block | null {
  let last: Block | null = null;
  for (const report of reports)
    if (report.expiresAt > (last?.expiresAt ?? now) && !exempt.includes(report.id)) last = report;
  return last;
}

/** The blocks that cover the whole of an address or a range, from memory alone. */
export function blocksAround(siteId: string, target: Network, now: number): Ends {
  const { holes } = rulebookSlot.get().site(siteId);
  const index = blocklistSlot.get().index(siteId);
  const found: Ends = new Map();
  if (!index?.has(target, now)) return found;
  for (const range of coveringNetworks(target)) {
    const reports = sourcesOf(range, holes, now).flatMap((source) => index.reportsOn(source));
    const last = reports.length === 0 ? null : lastToEnd(reports, holes.exemptions(range), now);
    if (last) found.set(rangeKey(range), last.expiresAt);
  }
  return found;
}

/** The ranges whose reports make this very range a block. As a pass or beside a hole, it is a piece of all the wider ones. */
export function sourcesOf(range: Network, holes: Holes, now: number): Network[] {
  if (holes.allow(range, now) || holes.split(range, now)) return [];
  const isPiece = holes.isPass(range) || (range.prefix > 0 && holes.lieIn(otherHalf(range), now));
  return isPiece ? coveringNetworks(range) : [range];
}
