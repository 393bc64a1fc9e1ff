import { CHANGES_KEPT_MS } from "./changes";
import { db, transaction } from "./index";

const AT_ONCE = 2000;

/** The newest of the old changes stays: an instance that is up to date finds its place in the feed by it. */
export async function pruneChanges(): Promise<void> {
  const before = new Date(Date.now() - CHANGES_KEPT_MS);
  for (;;) {
    const first = await db().change.findMany({
      select: { id: true, createdAt: true },
      orderBy: { id: "asc" },
      take: AT_ONCE,
    });
    const kept = first.findLast(({ createdAt }) => createdAt < before);
    if (!kept || kept === first[0]) return;
    await transaction((tx) => tx.change.deleteMany({ where: { id: { lt: kept.id } } }));
    await new Promise(setImmediate);
  }
}
