import { settings } from "@/lib/config/settings";
import type { Client } from "@/lib/db";

/** What a mail about a new report says. It is stored in the outbox, so its fields may only be added to. */
export type ReportMail = {
  reportId: number;
  site: string;
  watch: string;
  ip: string;
  limit: number;
  windowSeconds: number;
  enforced: boolean;
  expiresAt: string | null;
};

/** Takes the report's transaction: the mail is owed exactly when the report stands. */
export async function queueReportMail(tx: Client, recipients: string[], payload: ReportMail): Promise<void> {
  const { smtpUrl, adminEmails } = settings();
  const to = new Set(recipients.length > 0 ? recipients : adminEmails);
  if (!smtpUrl || to.size === 0) return;
  await tx.outboxMail.createMany({
    data: [...to].map((recipient) => ({ recipient, kind: "report", payload })),
  });
}
