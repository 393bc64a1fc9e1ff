import { type Network, rangeKey } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import { formatDuration } from "@/lib/config/duration";
import type { Client, Prisma, SpamReport, Watch } from "@/lib/db";
import { queueReportMail } from "@/lib/notify/outbox";
import type { Context } from "@/policies/subject";
import { announceRanges } from "../blocklist/blocklist";
import { addressColumns, reportEvent } from "./rows";
import { endedAs, statusOf } from "./status";

const TIMES_KEPT = 200;

/** A report's `evidence`. */
export type Evidence = { limit: number; windowSeconds: number; attempts: number; times: number[] };

interface Crossing {
  context: Context;
  watch: Watch;
  network: Network;
  abuserId?: string | undefined;
  times: number[];
}

/** For each crossing, files its report or adds 1 to the counter of the active one. True where it is new. */
export async function fileReports(tx: Client, crossings: Crossing[]): Promise<boolean[]> {
  const filed: Crossing[] = [];
  for (const [watch, own] of groupBy(crossings, ({ watch }) => watch)) {
    const fresh = await addToActive(
      tx,
      watch,
      groupBy(own, ({ network }) => rangeKey(network)),
    );
    if (fresh.size > 0) await create(tx, watch, fresh);
    for (const [first] of fresh.values()) filed.push(first!);
  }
  return crossings.map((crossing) => filed.includes(crossing));
}

type ByRange = Map<string, Crossing[]>;

/** Gives the ranges that have no active report to add to. */
async function addToActive(tx: Client, watch: Watch, byRange: ByRange): Promise<ByRange> {
  const open = await tx.spamReport.findMany({
    where: { siteId: watch.siteId, rangeKey: { in: [...byRange.keys()] }, watch: watch.name, open: true },
    select: { id: true, rangeKey: true, status: true, expiresAt: true, enforced: true },
  });
  // Once the watch has left observe mode, a report that blocks nobody must not stand in the way.
  const active = open.filter((report) => statusOf(report) === "active" && (report.enforced || watch.observe));
  const over = open.filter((report) => !active.includes(report));
  const among = (reports: { id: number }[]): Prisma.SpamReportWhereInput => ({
    id: { in: reports.map(({ id }) => id) },
  });
  if (over.length > 0) await tx.spamReport.updateMany({ where: among(over), data: endedAs("expired") });
  for (const [increment, reports] of groupBy(active, (report) => byRange.get(report.rangeKey)!.length))
    await tx.spamReport.updateMany({ where: among(reports), data: { counter: { increment } } });
  return new Map([...byRange].filter(([key]) => !active.some((report) => report.rangeKey === key)));
}

async function create(tx: Client, watch: Watch, byRange: ByRange): Promise<void> {
  const { siteId, name, limit, windowSeconds } = watch;
  const enforced = !watch.observe;
  const banOf = await banSeconds(tx, watch, [...byRange.keys()]);
  const createdAt = new Date();
  const data = [...byRange].map(([key, crossings]) => {
    const { network, abuserId, times } = crossings[0]!;
    const evidence: Evidence = {
      limit,
      windowSeconds,
      attempts: times.length,
      times: times.slice(-TIMES_KEPT),
    };
    const ban = banOf(key);
    return {
      siteId,
      watch: name,
      ...addressColumns(network),
      source: "watch",
      abuserId: abuserId ?? null,
      counter: crossings.length,
      enforced,
      reason: `More than ${limit} ${limit === 1 ? "attempt" : "attempts"} in ${formatDuration(windowSeconds * 1000)}`,
      evidence,
      createdAt,
      expiresAt: ban === null ? null : new Date(createdAt.getTime() + ban * 1000),
    };
  });
  const reports = await tx.spamReport.createManyAndReturn({ data });

  const contextOf = (report: SpamReport): Context => byRange.get(report.rangeKey)![0]!.context;
  for (const [context, own] of groupBy(reports, contextOf))
    await audit(tx, context, ...own.map((report) => reportEvent("file", report)));
  for (const report of reports) {
    await queueReportMail(tx, watch.recipients.split(",").filter(Boolean), {
      reportId: report.id,
      site: siteId,
      watch: name,
      ip: report.ip,
      limit,
      windowSeconds,
      enforced,
      expiresAt: report.expiresAt?.toISOString() ?? null,
    });
  }
  await announceRanges(tx, reports);
}

/** A cleared report was forgiven, so only the bans that ran their course make the next one longer. */
async function banSeconds(tx: Client, watch: Watch, keys: string[]): Promise<(key: string) => number | null> {
  const { banSeconds: first, maxBanSeconds: longest } = watch;
  if (first === null || longest === null) return () => first;
  const earlier = await tx.spamReport.findMany({
    where: { siteId: watch.siteId, rangeKey: { in: keys }, watch: watch.name },
    select: { rangeKey: true, status: true, enforced: true },
  });
  const served = earlier.filter(({ status, enforced }) => status === "expired" && enforced);
  return (key) => Math.min(first * 2 ** served.filter((report) => report.rangeKey === key).length, longest);
}

function groupBy<T, Key>(items: T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}
