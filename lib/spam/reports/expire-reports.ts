import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { db, transaction } from "@/lib/db";
import { announceRanges } from "../blocklist/blocklist";
import { endedAs } from "./status";

const AT_ONCE = 500;

/** Marks the reports whose time is up and frees their room in memory. Blocking never waits for this. */
export async function expireReports(signal?: AbortSignal): Promise<void> {
  const where = { status: "active", expiresAt: { lte: new Date() } };
  while (!signal?.aborted && (await db().spamReport.findFirst({ where, select: { id: true } }))) {
    await transaction(async (tx) => {
      const due = await tx.spamReport.findMany({
        where,
        select: { id: true, siteId: true, rangeKey: true },
        take: AT_ONCE,
      });
      await tx.spamReport.updateMany({
        where: { id: { in: due.map(({ id }) => id) } },
        data: endedAs("expired"),
      });
      await announceRanges(tx, due);
    });
    await yieldToEventLoop();
  }
}
