import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { type Client, type SpamReport, transaction } from "@/lib/db";
import { queueReportEvents } from "@/lib/notify/webhooks/queue-events";
import { type Auth, siteOf } from "@/policies";
import { announceRanges } from "../blocklist/blocklist";
import { requireSite } from "@/lib/sites/require-site";
import { MANUAL } from "@/lib/sites/built-in";
import { LARGEST_COUNTER } from "./counter";
import { presentReport, type Report } from "./present";
import { activeReport, addressColumns, reportEvent } from "./rows";

export const blockInput = z.object({
  ip: field.network,
  reason: field.optional(field.text(500)),
  duration: field.optional(field.duration),
  site: field.optional(field.slug),
});

export type BlockInput = z.output<typeof blockInput>;

/** Blocks an address or a range by hand. */
export async function blockAddress(auth: Auth, input: BlockInput): Promise<Report> {
  return presentReport(auth, await transaction((tx) => insertBlock(tx, auth, input)));
}

/** A second block of the same range joins the first. It can lengthen the ban; to shorten one is to clear it. */
export async function insertBlock(
  tx: Client,
  auth: Auth,
  { ip, reason, duration, site }: BlockInput,
): Promise<SpamReport> {
  const { siteId } = await auth.authorize("spamReport.create", { siteId: siteOf(auth, site) });
  await requireSite(siteId, tx);
  const columns = { siteId, watch: MANUAL, ...addressColumns(ip) };
  const createdAt = new Date();
  const expiresAt = duration ? new Date(createdAt.getTime() + duration) : null;
  const active = await activeReport(tx, columns);
  const report = active
    ? await tx.spamReport.update({
        where: { id: active.id },
        data: {
          counter: Math.min(active.counter + 1, LARGEST_COUNTER),
          reason: reason || active.reason,
          expiresAt: later(active.expiresAt, expiresAt),
        },
      })
    : await tx.spamReport.create({
        data: { ...columns, source: MANUAL, reason: reason || null, createdAt, expiresAt },
      });
  await audit(
    tx,
    auth.context,
    reportEvent("create", report, { expiresAt: report.expiresAt?.toISOString() ?? null }),
  );
  if (!active) await queueReportEvents(tx, "report.filed", [report]);
  await announceRanges(tx, [report]);
  return report;
}

function later(one: Date | null, other: Date | null): Date | null {
  return one && other && (one > other ? one : other);
}
