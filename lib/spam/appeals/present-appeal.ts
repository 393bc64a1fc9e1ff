import type { Appeal, SpamReport } from "@/lib/db";

export const APPEAL_STATUSES = ["open", "accepted", "declined", "lapsed"] as const;

/** An appeal as the API and the command line give it. Whoever may read appeals may read addresses. */
export interface AppealView {
  id: string;
  site: string;
  ip: string;
  message: string;
  email: string | null;
  status: (typeof APPEAL_STATUSES)[number];
  reportId: string;
  createdAt: string;
  answeredBy: string | null;
  answeredAt: string | null;
}

export function presentAppeal(appeal: Appeal & { report: Pick<SpamReport, "siteId"> }): AppealView {
  const { id, ip, message, email, status, reportId, createdAt, answeredBy, answeredAt } = appeal;
  return {
    id: String(id),
    site: appeal.report.siteId,
    ip,
    message,
    email,
    status: status as AppealView["status"],
    reportId: String(reportId),
    createdAt: createdAt.toISOString(),
    answeredBy,
    answeredAt: answeredAt?.toISOString() ?? null,
  };
}
