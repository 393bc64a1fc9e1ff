import { type Client, db, type Mirror, type SpamReport, type Topic } from "@/lib/db";
import { insertRows } from "@/lib/db/bulk";
import { slot } from "@/lib/runtime/slot";
import { webhookRecipient } from "../queue";
import type { ReportData, WebhookEvent } from "./events";

/** The sites that have a webhook, so that a report on any other costs no query. */
export class HookedSites implements Mirror {
  sites = new Set<string>();

  async load(): Promise<void> {
    const rows = await db().webhook.findMany({ select: { siteId: true } });
    this.sites = new Set(rows.map(({ siteId }) => siteId));
  }

  async apply(changes: { topic: Topic }[]): Promise<void> {
    if (changes.some(({ topic }) => topic === "rules")) await this.load();
  }
}

/** Empty in a command, which asks the database. */
export const hookedSitesSlot = slot<HookedSites>("hooked sites");

const mayBeHooked = (site: string): boolean => hookedSitesSlot.peek()?.sites.has(site) ?? true;

/** Takes the transaction of the change: an event is owed exactly when the change stands. */
export async function queueEvents(tx: Client, events: WebhookEvent[]): Promise<void> {
  const sites = [...new Set(events.map(({ data }) => data.site))].filter(mayBeHooked);
  if (sites.length === 0) return;
  const now = new Date();
  const rows = (await tx.webhook.findMany({ where: { siteId: { in: sites } } })).flatMap((webhook) =>
    events
      .filter(({ type, data }) => data.site === webhook.siteId && webhook.events.split(",").includes(type))
      .map(({ type, data }) => ({
        recipient: webhookRecipient(webhook.id),
        kind: type,
        payload: { ...data },
        createdAt: now,
        dueAt: now,
      })),
  );
  await insertRows(tx, "OutboxMail", rows);
}

type Told = Pick<
  SpamReport,
  "id" | "siteId" | "ip" | "watch" | "source" | "reason" | "enforced" | "expiresAt"
>;

export function queueReportEvents<Report extends Told>(
  tx: Client,
  type: "report.filed" | "report.cleared",
  reports: Report[],
  more?: (report: Report) => Partial<ReportData>,
): Promise<void> {
  const events = reports
    .filter(({ siteId }) => mayBeHooked(siteId))
    .map((report) => {
      const { id, siteId: site, ip, watch, source, reason, enforced } = report;
      const expiresAt = report.expiresAt?.toISOString() ?? null;
      const data = { id: String(id), site, ip, watch, source, reason, enforced, expiresAt };
      return { type, data: { ...data, ...more?.(report) } };
    });
  return queueEvents(tx, events);
}
