import type { Network } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import { formatDuration } from "@/lib/config/duration";
import type { Client, Watch } from "@/lib/db";
import { queueReportMail } from "@/lib/mail/outbox";
import type { Context } from "@/policies/subject";
import { announceRanges } from "../blocklist/blocklist";
import { activeReport, addressColumns, reportEvent } from "./rows";
import { endedAs } from "./status";

const TIMES_KEPT = 200;

/** A report's `evidence`. */
export type Evidence = { limit: number; windowSeconds: number; attempts: number; times: number[] };

interface Crossing {
  watch: Watch;
  network: Network;
  abuserId?: string | undefined;
  times: number[];
}

/** Files the report for a crossing, or adds 1 to the counter of the active one. True when it is new. */
export async function fileReport(
  tx: Client,
  context: Context,
  { watch, network, abuserId, times }: Crossing,
): Promise<boolean> {
  const { siteId, name, limit, windowSeconds } = watch;
  const columns = { siteId, watch: name, ...addressColumns(network) };
  const enforced = !watch.observe;
  const active = await activeReport(tx, columns);
  if (active && (active.enforced || !enforced)) {
    await tx.spamReport.update({ where: { id: active.id }, data: { counter: { increment: 1 } } });
    return false;
  }
  // The watch has left observe mode since, and a report that blocks nobody must not stand in the way.
  if (active) await tx.spamReport.update({ where: { id: active.id }, data: endedAs("expired") });

  const ban = await banSeconds(tx, watch, columns.rangeKey);
  const createdAt = new Date();
  const evidence: Evidence = {
    limit,
    windowSeconds,
    attempts: times.length,
    times: times.slice(-TIMES_KEPT),
  };
  const report = await tx.spamReport.create({
    data: {
      ...columns,
      source: "watch",
      abuserId: abuserId ?? null,
      enforced,
      reason: `More than ${limit} ${limit === 1 ? "attempt" : "attempts"} in ${formatDuration(windowSeconds * 1000)}`,
      evidence,
      createdAt,
      expiresAt: ban === null ? null : new Date(createdAt.getTime() + ban * 1000),
    },
  });
  await audit(tx, context, reportEvent("file", report));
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
  await announceRanges(tx, [report]);
  return true;
}

/** A cleared report was forgiven, so only the bans that ran their course make the next one longer. */
async function banSeconds(tx: Client, watch: Watch, rangeKey: string): Promise<number | null> {
  if (watch.banSeconds === null || watch.maxBanSeconds === null) return watch.banSeconds;
  const earlier = await tx.spamReport.findMany({
    where: { siteId: watch.siteId, rangeKey, watch: watch.name },
    select: { status: true, enforced: true },
  });
  const served = earlier.filter(({ status, enforced }) => status === "expired" && enforced).length;
  return Math.min(watch.banSeconds * 2 ** served, watch.maxBanSeconds);
}
