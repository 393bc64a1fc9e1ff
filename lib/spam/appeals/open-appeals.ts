// A visitor has one open appeal on a site. It stays open while any report blocks them, and belongs to one of those.
import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { covers, type Network, parseAddress } from "@/lib/address";
import { type Appeal, type Client, db, type Prisma, type SpamReport, transaction } from "@/lib/db";
import { keysIn, standingOf } from "../addresses/standing";
import { visitorOf } from "../addresses/visitor";

const SETTLED_AT_ONCE = 100;
const READ_AT_ONCE = 500;

export const addressOf = ({ ip }: Pick<Appeal, "ip">): Network => parseAddress(ip)!;

/** The appeals that came from a range, newest first. Those of release 0.1.0 have no range key, and are few. */
export async function appealsIn(
  client: Client,
  range: Network,
  where: Prisma.AppealWhereInput,
  take: number,
): Promise<(Appeal & { report: SpamReport })[]> {
  const query = { include: { report: true }, orderBy: { id: "desc" } } as const;
  const keyed = await client.appeal.findMany({
    ...query,
    where: { ...where, rangeKey: keysIn(range) },
    take,
  });
  const old = await client.appeal.findMany({
    where: { ...where, rangeKey: null },
    select: { id: true, ip: true },
  });
  const ids = old.filter((appeal) => covers(range, addressOf(appeal))).map(({ id }) => id);
  if (ids.length === 0) return keyed;
  const id = { in: ids.slice(0, READ_AT_ONCE) };
  return [...keyed, ...(await client.appeal.findMany({ ...query, where: { id } }))].slice(0, take);
}

export function openAppealsOf(client: Client, siteId: string, visitor: Network): Promise<Appeal[]> {
  return appealsIn(client, visitor, { status: "open", report: { siteId } }, SETTLED_AT_ONCE);
}

export async function closeAppeals(
  tx: Client,
  appeals: Pick<Appeal, "id">[],
  status: "accepted" | "declined" | "lapsed",
  answeredBy: string | null,
): Promise<void> {
  if (appeals.length === 0) return;
  await tx.appeal.updateMany({
    where: { id: { in: appeals.map(({ id }) => id) } },
    data: { status, answeredBy, answeredAt: new Date() },
  });
}

/**
 * For reports that have just ended. An appeal whose visitor is still blocked moves to the report that blocks them.
 * Any other is accepted, or lapses if the report ran out. The job takes those that are too many for one transaction.
 */
export async function settleAppeals(tx: Client, reportIds: number[], answeredBy: string): Promise<number> {
  const appeals = await tx.appeal.findMany({
    where: { status: "open", reportId: { in: reportIds } },
    include: { report: true },
    take: SETTLED_AT_ONCE,
  });
  const ended = appeals.filter(({ report }) => report.status !== "active");
  for (const appeal of ended) {
    const [other] = (await standingOf(tx, appeal.report.siteId, addressOf(appeal))).blocking;
    if (other) await tx.appeal.update({ where: { id: appeal.id }, data: { reportId: other.id } });
    else if (appeal.report.status === "cleared") await closeAppeals(tx, [appeal], "accepted", answeredBy);
    else await closeAppeals(tx, [appeal], "lapsed", null);
  }
  return ended.length;
}

/** For a report that is restored: the appeals of those whom it blocks again. */
export async function reopenAppeals(tx: Client, { id: reportId, siteId }: SpamReport): Promise<void> {
  const where = { status: "accepted", reportId };
  for (const appeal of await tx.appeal.findMany({ where, orderBy: { id: "desc" } })) {
    const address = addressOf(appeal);
    if (!(await standingOf(tx, siteId, address)).blocking.some(({ id }) => id === reportId)) continue;
    if ((await openAppealsOf(tx, siteId, visitorOf(address)!)).length > 0) continue;
    const data = { status: "open", answeredBy: null, answeredAt: null };
    await tx.appeal.update({ where: { id: appeal.id }, data });
  }
}

type Appealed = Pick<SpamReport, "id" | "siteId" | "status" | "expiresAt"> & { appeals: number };

/** The reports that have open appeals. With no join, it reads the queue alone however many reports there are. */
export async function appealedReports(): Promise<Appealed[]> {
  const groups = await db().appeal.groupBy({ by: ["reportId"], where: { status: "open" }, _count: true });
  const counts = new Map(groups.map(({ reportId, _count }) => [reportId, _count]));
  const found: Appealed[] = [];
  for (const unread = [...counts.keys()]; unread.length > 0;) {
    const reports = await db().spamReport.findMany({
      where: { id: { in: unread.splice(0, READ_AT_ONCE) } },
      select: { id: true, siteId: true, status: true, expiresAt: true },
    });
    found.push(...reports.map((report) => ({ ...report, appeals: counts.get(report.id)! })));
  }
  return found;
}

export async function settleEndedAppeals(signal?: AbortSignal): Promise<void> {
  const ended = (await appealedReports()).filter(({ status }) => status !== "active").map(({ id }) => id);
  while (ended.length > 0) {
    const ids = ended.splice(0, SETTLED_AT_ONCE);
    while (!signal?.aborted && (await transaction((tx) => settleAppeals(tx, ids, "a cleared report"))) > 0)
      await yieldToEventLoop();
  }
}
