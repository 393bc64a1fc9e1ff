import { db, transaction } from "@/lib/db";
import { MINUTE } from "@/lib/runtime/job";
import { log } from "@/lib/runtime/log";
import { FLOOD_MEMORY_MS } from "./claims";
import { dropWaiting, heads } from "./queue";

const WEEK_MS = 7 * 24 * 60 * MINUTE;

/** Drops sent mail once it no longer tells of a flood, and mail that was refused or has failed for a week. */
export async function pruneOutbox(now = Date.now()): Promise<void> {
  const weekAgo = new Date(now - WEEK_MS);
  const where = {
    sentAt: { lt: new Date(now - FLOOD_MEMORY_MS) },
    OR: [{ refused: null }, { sentAt: { lt: weekAgo } }],
  };
  if (await db().outboxMail.findFirst({ where, select: { id: true } }))
    await transaction((tx) => tx.outboxMail.deleteMany({ where }));

  for (const { recipient } of (await heads(() => true)).filter(({ tries }) => tries > 0)) {
    const count = await dropWaiting({ recipient }, ({ createdAt }) => createdAt < weekAgo);
    if (count > 0) log().warn({ recipient, count }, "Gave up on messages that could not be sent for a week");
  }
}
