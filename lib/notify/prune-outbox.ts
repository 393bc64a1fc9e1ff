import { MINUTE } from "@/lib/runtime/job";
import { log } from "@/lib/runtime/log";
import { db, transaction } from "@/lib/db";
import { FLOOD_MEMORY_MS } from "./claims";

const GIVE_UP_MS = 7 * 24 * 60 * MINUTE;

/** Drops sent mail once it no longer tells of a flood, and mail that has failed for a week. */
export async function pruneOutbox(now = Date.now()): Promise<void> {
  const sent = { sentAt: { lt: new Date(now - FLOOD_MEMORY_MS) } };
  const hopeless = { sentAt: null, tries: { gt: 0 }, createdAt: { lt: new Date(now - GIVE_UP_MS) } };
  if (!(await db().outboxMail.findFirst({ where: { OR: [sent, hopeless] }, select: { id: true } }))) return;
  const { count } = await transaction(async (tx) => {
    await tx.outboxMail.deleteMany({ where: sent });
    return tx.outboxMail.deleteMany({ where: hopeless });
  });
  if (count > 0) log().warn({ count }, "Gave up on mail that could not be sent for a week");
}
