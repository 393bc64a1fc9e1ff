import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { type Network, rangeKey } from "@/lib/address";
import { db, type Prisma, transaction } from "@/lib/db";
import { grouped } from "@/lib/db/grouped";
import { forgetAttempts } from "../attempts/forget";
import { announceRanges } from "../blocklist/blocklist";
import { endedAs } from "./status";

const AT_ONCE = 500;

/** Marks the reports whose time is up and frees their room in memory. Blocking never waits for this. */
export async function expireReports(signal?: AbortSignal): Promise<void> {
  const where = { status: "active", expiresAt: { lte: new Date() } };
  while (!signal?.aborted && (await db().spamReport.findFirst({ where, select: { id: true } }))) {
    await expire(where);
    await yieldToEventLoop();
  }
}

/** Does the job's work at once for one address, whose next attempt must start a new window. */
export const expireBan = grouped(async (bans: { siteId: string; network: Network }[]): Promise<void[]> => {
  for (const siteId of new Set(bans.map((ban) => ban.siteId))) {
    const keys = bans.filter((ban) => ban.siteId === siteId).map(({ network }) => rangeKey(network));
    await expire({ siteId, rangeKey: { in: keys }, open: true, expiresAt: { lte: new Date() } });
  }
  return [];
}, 100);

function expire(where: Prisma.SpamReportWhereInput): Promise<void> {
  return transaction(async (tx) => {
    const due = await tx.spamReport.findMany({
      where,
      select: { id: true, siteId: true, rangeKey: true, abuserId: true, enforced: true },
      take: AT_ONCE,
    });
    await tx.spamReport.updateMany({
      where: { id: { in: due.map(({ id }) => id) } },
      data: endedAs("expired"),
    });
    const bans = due.filter(({ enforced }) => enforced);
    await forgetAttempts(tx, bans, "expired");
    await announceRanges(tx, due);
  });
}
