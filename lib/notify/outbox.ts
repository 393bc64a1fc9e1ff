import { settings } from "@/lib/config/settings";
import type { Client } from "@/lib/db";
import { insertRows } from "@/lib/db/bulk";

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
  /** The last events behind it, a line each: a visitor's own text. */
  evidence?: string[];
};

/** The same for an appeal. `message` is the visitor's own text. */
export type AppealMail = { site: string; ip: string; reportId: number; message?: string };

/** Takes the report's transaction: the mail is owed exactly when the report stands. */
export function queueReportMail(tx: Client, recipients: string[], ...payloads: ReportMail[]): Promise<void> {
  return queueMail(tx, "report", recipients, payloads);
}

export function queueAppealMail(tx: Client, recipients: string[], payload: AppealMail): Promise<void> {
  return queueMail(tx, "appeal", recipients, [payload]);
}

async function queueMail(
  tx: Client,
  kind: string,
  recipients: string[],
  payloads: (ReportMail | AppealMail)[],
): Promise<void> {
  const { smtpUrl, adminEmails } = settings();
  if (!smtpUrl) return;
  const to = [...new Set(recipients.length > 0 ? recipients : adminEmails)];
  const now = new Date();
  const rows = payloads.flatMap((payload) =>
    to.map((recipient) => ({ recipient, kind, payload, createdAt: now, dueAt: now })),
  );
  await insertRows(tx, "OutboxMail", rows);
}
