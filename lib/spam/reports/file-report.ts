import { type Network, rangeKey } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import { formatDuration } from "@/lib/config/duration";
import type { Client, SpamReport, Watch } from "@/lib/db";
import { insertRows } from "@/lib/db/bulk";
import { describeEvent, type Event } from "@/lib/events";
import { queueReportMail } from "@/lib/notify/outbox";
import { queueReportEvents } from "@/lib/notify/webhooks/queue-events";
import type { Context } from "@/policies/subject";
import { announceRanges } from "../blocklist/blocklist";
import { addToCounters } from "./counter";
import { addressColumns, reportEvent } from "./rows";
import { endedAs, statusOf } from "./status";

const MAILED_EVENTS = 5;

/** A report's `evidence` column. Its events are in a table of their own, since they are dropped sooner. */
export type Evidence = { limit: number; windowSeconds: number; attempts: number; times: number[] };

interface Crossing {
  context: Context;
  watch: Watch;
  network: Network;
  abuserId?: string | undefined;
  evidence: () => { times: number[]; events: Event[] };
}

/** For each crossing, files its report or adds 1 to the counter of the active one. True where it is new. */
export async function fileReports(tx: Client, crossings: Crossing[]): Promise<boolean[]> {
  const filed = new Set<Crossing>();
  for (const [watch, own] of groupBy(crossings, ({ watch }) => watch)) {
    const fresh = await addToActive(
      tx,
      watch,
      groupBy(own, ({ network }) => rangeKey(network)),
    );
    if (fresh.size > 0) await create(tx, watch, fresh);
    for (const [first] of fresh.values()) filed.add(first!);
  }
  return crossings.map((crossing) => filed.has(crossing));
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
  const ended = { id: { in: over.map(({ id }) => id) } };
  if (over.length > 0) await tx.spamReport.updateMany({ where: ended, data: endedAs("expired") });
  for (const [increment, reports] of groupBy(active, (report) => byRange.get(report.rangeKey)!.length))
    await addToCounters(
      tx,
      reports.map(({ id }) => id),
      increment,
    );
  return new Map([...byRange].filter(([key]) => !active.some((report) => report.rangeKey === key)));
}

async function create(tx: Client, watch: Watch, byRange: ByRange): Promise<void> {
  const { siteId, name, limit, windowSeconds } = watch;
  const events = new Map<string, Event[]>();
  const enforced = !watch.observe;
  const banOf = await banSeconds(tx, watch, [...byRange.keys()]);
  const createdAt = new Date();
  const data = [...byRange].map(([key, crossings]) => {
    const { network, abuserId } = crossings[0]!;
    const behind = crossings[0]!.evidence();
    events.set(key, behind.events);
    const attempts = Math.max(behind.times.length, limit + 1);
    const evidence: Evidence = { limit, windowSeconds, attempts, times: behind.times };
    const ban = banOf(key);
    return {
      siteId,
      watch: name,
      ...addressColumns(network),
      source: "watch",
      abuserId: abuserId ?? null,
      counter: crossings.length,
      enforced,
      reason: reasonOf(watch),
      evidence,
      createdAt,
      expiresAt: ban === null ? null : new Date(createdAt.getTime() + ban * 1000),
    };
  });
  const ids = await insertRows(tx, "SpamReport", data, "rangeKey");
  const reports = data.map((row) => ({ ...row, id: ids.get(row.rangeKey)! }));
  await insertRows(
    tx,
    "ReportEvidence",
    reports.map(({ id, rangeKey }) => ({ reportId: id, events: JSON.stringify(events.get(rangeKey)) })),
  );

  const contextOf = (report: Pick<SpamReport, "rangeKey">): Context =>
    byRange.get(report.rangeKey)![0]!.context;
  for (const [context, own] of groupBy(reports, contextOf))
    await audit(tx, context, ...own.map((report) => reportEvent("file", report)));
  const mails = reports.map((report) => ({
    reportId: report.id,
    site: siteId,
    watch: name,
    ip: report.ip,
    limit,
    windowSeconds,
    enforced,
    expiresAt: report.expiresAt?.toISOString() ?? null,
    evidence: linesOf(events.get(report.rangeKey)!),
  }));
  await queueReportMail(tx, watch.recipients.split(",").filter(Boolean), ...mails);
  await queueReportEvents(tx, "report.filed", reports, ({ rangeKey }) => ({
    evidence: linesOf(events.get(rangeKey)!),
  }));
  await announceRanges(tx, reports);
}

/** A bare attempt says nothing that the mail does not. */
function linesOf(events: Event[]): string[] {
  const told = events.slice(-MAILED_EVENTS).filter((event) => describeEvent(event) !== event.kind);
  return told.map((event) => `${event.at!.slice(11, 19)} ${describeEvent(event)}`);
}

function reasonOf({ limit, windowSeconds, distinct }: Watch): string {
  if (limit === 0) return "One attempt, where none is allowed";
  const counted = distinct && limit > 1 ? `different ${distinct}` : (distinct ?? "attempt");
  return `More than ${limit} ${counted}${limit === 1 ? "" : "s"} in ${formatDuration(windowSeconds * 1000)}`;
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
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}
