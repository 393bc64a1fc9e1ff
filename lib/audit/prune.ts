import { settings } from "@/lib/config/settings";
import { db, transaction } from "@/lib/db";

const AT_ONCE = 500;

/** Drops the events older than `DOORWARD_AUDIT_RETENTION`, a few at a time so that other writers get their turn. */
export async function pruneAuditLog(signal?: AbortSignal): Promise<void> {
  const where = { createdAt: { lt: new Date(Date.now() - settings().auditRetention) } };
  while (!signal?.aborted) {
    const old = await db().auditEvent.findMany({ where, select: { id: true }, take: AT_ONCE });
    if (old.length === 0) return;
    await transaction((tx) => tx.auditEvent.deleteMany({ where: { id: { in: old.map(({ id }) => id) } } }));
    await new Promise(setImmediate);
  }
}
