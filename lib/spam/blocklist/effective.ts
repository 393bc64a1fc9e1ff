// Who is blocked on a site: its active, enforced reports, less its holes. The gate asks about one address, and the
// feeds and the export ask for ranges. A report with a hole in it is given as the pieces around the hole:
//
//     192.0.2.0/24 less 192.0.2.64/26   →   192.0.2.0/26 and 192.0.2.128/25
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

/** What blocks an address on a site, from memory alone. A hole beats every report. */
export function findBlock(siteId: string, address: Network, now: number = Date.now()): Block | null {
  if (rulebookSlot.get().site(siteId).holes.cover(address, now)) return null;
  return blocklistSlot.get().index(siteId)?.find(address, now) ?? null;
}

/** The blocks that cover the whole of an address or a range, from memory alone. */
export function blocksAround(siteId: string, target: Network, now: number): Ends {
  const { holes } = rulebookSlot.get().site(siteId);
  const index = blocklistSlot.get().index(siteId);
  const reported = (range: Network): number => index?.expiryOf(range) ?? -Infinity;
  const found: Ends = new Map();
  if (!index?.has(target, now)) return found;
  for (const range of coveringNetworks(target)) {
    const end = Math.max(...sourcesOf(range, holes, now).map(reported));
    if (end > now) found.set(rangeKey(range), end);
  }
  return found;
}

/** The ranges whose reports make this very range a block. Beside a hole, it is a piece of all the wider ones. */
export function sourcesOf(range: Network, holes: Holes, now: number): Network[] {
  if (holes.touch(range, now)) return [];
  return range.prefix > 0 && holes.touch(otherHalf(range), now) ? coveringNetworks(range) : [range];
}
