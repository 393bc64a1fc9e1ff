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

/** Takes the report's transaction: the mail is owed exactly when the report stands. */
export async function queueReportMail(
  tx: Client,
  recipients: string[],
  ...payloads: ReportMail[]
): Promise<void> {
  const { smtpUrl, adminEmails } = settings();
  if (!smtpUrl) return;
  const to = [...new Set(recipients.length > 0 ? recipients : adminEmails)];
  const now = new Date();
  const rows = payloads.flatMap((payload) =>
    to.map((recipient) => ({ recipient, kind: "report", payload, createdAt: now, dueAt: now })),
  );
  await insertRows(tx, "OutboxMail", rows);
}
