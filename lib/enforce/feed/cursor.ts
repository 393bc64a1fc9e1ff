import { type BlockChange, db, transaction } from "@/lib/db";

/** A place in a site's feed. All that it refers to is in the database, so any instance can go on from it. */
export interface Place {
  /** The last entry of the journal that has been read, of any site. */
  entry: Pick<BlockChange, "id" | "createdAt">;
  /** Whether the first copy of all blocks is still being read. */
  copying: boolean;
  /** The last range key read, of that copy or of the next entry. Empty at the start. */
  after: string;
}

const CURSOR = /^(\d{1,9})\.(\d{1,15})\.([cj])\.(4[\da-f]{10}|6[\da-f]{34}|)\.(.+)$/;

export function cursorOf(siteId: string, { entry, copying, after }: Place): string {
  return [entry.id, entry.createdAt.getTime(), copying ? "c" : "j", after, siteId].join(".");
}

export function entryIdOf(cursor: string): number {
  return parseInt(cursor);
}

/** Null for a stale cursor: one of another site or database, or whose entry has been pruned. */
export async function placeOf(siteId: string, cursor = ""): Promise<Place | null> {
  const [, id, time, mode, after = "", site] = CURSOR.exec(cursor) ?? [];
  if (site !== siteId) return null;
  const entry = await db().blockChange.findUnique({ where: { id: Number(id) }, select: ENTRY });
  return entry?.createdAt.getTime() === Number(time) ? { entry, copying: mode === "c", after } : null;
}

const ENTRY = { id: true, createdAt: true } as const;

/** An empty journal is given an entry, for the first cursor to refer to. */
export async function lastEntry(): Promise<Place["entry"]> {
  return (
    (await db().blockChange.findFirst({ orderBy: { id: "desc" }, select: ENTRY })) ??
    transaction((tx) => tx.blockChange.create({ data: { siteId: "", ranges: "" }, select: ENTRY }))
  );
}
