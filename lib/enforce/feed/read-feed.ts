// A reader first copies all blocks in order of address, and then follows the journal from where the copy began.
import { networkOfKey, rangeKey, rangeKeyBounds } from "@/lib/address";
import { type BlockChange, db, feedSlot } from "@/lib/db";
import { UnavailableError } from "@/lib/errors";
import type { Ends } from "@/lib/spam/blocklist/effective";
import { StoredBlocks } from "@/lib/spam/blocklist/stored-blocks";
import { otherHalf, stepsTo } from "@/lib/spam/blocklist/holes";
import { rulebookSlot } from "@/lib/spam/blocklist/rulebook";
import { cursorOf, lastEntry, type Place, placeOf } from "./cursor";
import { lapsesKnownUntil, noticeLapses } from "./lapses";

export const PAGE = 10_000;
const ENTRIES = 200;

export interface FeedPage {
  reset: boolean;
  ends: Ends;
  /** The ranges that were looked at, whether or not there is news of them. */
  keys: Set<string>;
  blocks: StoredBlocks;
  cursor: string;
  /** Whether the copy of all blocks has pages left. */
  copying: boolean;
  /** How far the copy has come, as a range key. */
  upTo: string;
  more: boolean;
}

type Part = Pick<FeedPage, "ends" | "keys" | "more"> & { place: Place };

/** The caller has authorized it. */
export async function readFeed(siteId: string, cursor?: string, size = PAGE): Promise<FeedPage> {
  await noticeLapses(siteId);
  const last = await lastEntry();
  const known = await placeOf(siteId, cursor);
  const blocks = await currentBlocks(siteId);
  const from = known ?? { entry: last, copying: true, after: "" };
  const { place, ...page } = await (from.copying
    ? copy(blocks, from, size)
    : follow(blocks, from, last, size));
  const behind = from.copying && place.entry.id < last.id;
  const [next, more] = [cursorOf(siteId, place), page.more || behind];
  return { ...page, reset: !known, blocks, cursor: next, copying: place.copying, upTo: place.after, more };
}

/** With holes and a clock that are no older than the entries written so far, on whichever instance. */
async function currentBlocks(siteId: string): Promise<StoredBlocks> {
  const [feed, asked] = [feedSlot.get(), Date.now()];
  await feed.catchUp();
  if (feed.lagMs > Date.now() - asked) throw new UnavailableError("The database does not answer.");
  const now = Math.max(await lapsesKnownUntil(siteId), Date.now());
  return new StoredBlocks(siteId, rulebookSlot.get().site(siteId).holes, now);
}

async function copy(blocks: StoredBlocks, { entry, after }: Place, size: number): Promise<Part> {
  const { ends, keys, next } = await blocks.page(after, size);
  return { ends, keys, place: { entry, copying: next !== null, after: next ?? "" }, more: next !== null };
}

async function follow(blocks: StoredBlocks, from: Place, last: Place["entry"], size: number): Promise<Part> {
  const entries = await db().blockChange.findMany({
    where: { siteId: blocks.siteId, id: { gt: from.entry.id, lte: last.id } },
    orderBy: { id: "asc" },
    take: ENTRIES,
  });
  const [keys, byHoles] = [new Set<string>(), new Set<string>()];
  let place = from;
  for (const entry of entries) {
    const found = await rangesOf(entry, blocks, place.after, size);
    for (const key of found.keys) keys.add(key);
    if (entry.hole !== null) for (const key of found.keys) byHoles.add(key);
    place = found.next === null ? { entry, copying: false, after: "" } : { ...place, after: found.next };
    if (found.next !== null || keys.size >= size) break;
  }
  const more = entries.length === ENTRIES || (entries.length > 0 && place.entry !== entries.at(-1));
  if (!more && last.id > place.entry.id) place = { entry: last, copying: false, after: "" };

  const ends = await blocks.endsOf(keys);
  // A report in force that is no block has a hole in it, and that hole's own entry takes it back.
  for (const [key, end] of ends)
    if (end === null && blocks.isReported(key) && !byHoles.has(key)) ends.delete(key);
  return { ends, keys, place, more };
}

/** The ranges that an entry may have changed, or the next page of them. */
async function rangesOf(
  { ranges, hole, fromReport }: BlockChange,
  blocks: StoredBlocks,
  after: string,
  size: number,
): Promise<{ keys: Set<string>; next: string | null }> {
  const named = ranges === "" ? [] : ranges.split(" ");
  if (hole === null && fromReport === null) return { keys: blocks.withPieces(named), next: null };
  const { keys, next } = await blocks.scan(
    hole === null
      ? { after, fromReport: fromReport! }
      : { after: after || hole, upTo: rangeKeyBounds(networkOfKey(hole)).last },
    size,
  );
  const beside = hole !== null && after === "" ? besideHole(hole, named, blocks) : [];
  return { keys: new Set([...blocks.withPieces(keys), ...beside]), next };
}

/** What the entry names, and the pieces around other holes that this one splits or makes whole. */
function besideHole(key: string, named: string[], blocks: StoredBlocks): string[] {
  if (named.length === 0) return [];
  const hole = networkOfKey(key);
  const widest = Math.min(...named.map((one) => networkOfKey(one).prefix));
  const split = stepsTo(hole, widest).filter(
    (step) => blocks.holes.isPass(step) || blocks.holes.lieIn(otherHalf(step), blocks.now),
  );
  const [, ...inside] = blocks.withPieces([key]);
  return [...named, ...split.map(rangeKey), ...inside];
}
