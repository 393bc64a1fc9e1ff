import { settings } from "@/lib/config/settings";
import { db, type SpamReport, transaction } from "@/lib/db";
import type { Event } from "@/lib/events";
import type { Auth } from "@/policies";

const AT_ONCE = 500;

/** The events behind a report, oldest first. Undefined for someone who may not read addresses. */
export async function eventsBehind(auth: Auth, report: SpamReport): Promise<Event[] | undefined> {
  if (!auth.can("spamReport.readAddress", report)) return undefined;
  const row = await db().reportEvidence.findUnique({ where: { reportId: report.id } });
  return row ? (JSON.parse(row.events) as Event[]) : [];
}

export async function pruneEvidence(signal?: AbortSignal): Promise<void> {
  const endedAt = { lt: new Date(Date.now() - settings().evidenceRetention) };
  while (!signal?.aborted) {
    const due = await db().reportEvidence.findMany({
      where: { report: { endedAt } },
      select: { reportId: true },
      take: AT_ONCE,
    });
    if (due.length === 0) return;
    const ids = due.map(({ reportId }) => reportId);
    await transaction((tx) =>
      tx.reportEvidence.deleteMany({ where: { reportId: { in: ids }, report: { endedAt } } }),
    );
  }
}
