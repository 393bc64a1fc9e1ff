import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { db, transaction } from "@/lib/db";
import { type Job, MINUTE } from "@/lib/runtime/job";
import { entryIdOf } from "./cursor";

const DAY = 24 * 60 * MINUTE;
/** An agent that was away for longer starts afresh, which costs it only time. */
const KEPT_MS = DAY;
/** A bouncer cannot be told to start afresh, so its entries wait for it. */
const KEPT_FOR_BOUNCERS_MS = 30 * DAY;
const AT_ONCE = 500;

export const feedJobs: Job[] = [{ name: "prune the journal", everyMs: MINUTE, run: pruneJournal }];

/** The newest of the old entries stays: a cursor that is up to date refers to it. */
export async function pruneJournal(signal?: AbortSignal): Promise<void> {
  const now = Date.now();
  const bouncers = await db().enforcer.findMany({
    where: { kind: "bouncer", seenAt: { gt: new Date(now - KEPT_FOR_BOUNCERS_MS) } },
    select: { cursor: true },
  });
  const needed = bouncers.flatMap(({ cursor }) => (cursor === null ? [] : entryIdOf(cursor)));
  // An entry is also what sends a longer ban again, once the former one has ended.
  const spent = { OR: [{ formerEnd: null }, { formerEnd: { lt: new Date(now - KEPT_MS) } }] };
  while (!signal?.aborted) {
    const first = await db().blockChange.findMany({
      where: { ...spent, ...(needed.length > 0 && { id: { lte: Math.min(...needed) } }) },
      select: { id: true, createdAt: true },
      orderBy: { id: "asc" },
      take: AT_ONCE,
    });
    const kept = first.findLast(({ createdAt }) => +createdAt < now - KEPT_MS);
    if (!kept || kept === first[0]) return;
    await transaction(async (tx) => {
      await tx.blockChange.deleteMany({ where: { ...spent, id: { lt: kept.id } } });
      // What is kept for its former end is no place to go on from, since the entries after it are gone.
      await tx.blockChange.updateMany({
        where: { id: { lt: kept.id }, createdAt: { gt: new Date(0) } },
        data: { createdAt: new Date(0) },
      });
    });
    await yieldToEventLoop();
  }
}
