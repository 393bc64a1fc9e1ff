import { settings } from "@/lib/config/settings";
import { db } from "@/lib/db";
import type { Auth } from "@/policies";
import { senderAddress } from "./mailer";

export interface MailSetup {
  /** With no user, password or options. */
  server: string;
  signsIn: boolean;
  from: string;
  adminEmails: string[];
  /** False when links in mail lead to the address that the server listens on. */
  hasPublicUrl: boolean;
}

export interface WaitingMail {
  recipient: string;
  reports: number;
  since: Date;
  nextTryAt: Date;
  tries: number;
  lastError: string | null;
}

export interface MailStatus {
  /** Null when mail is off. */
  setup: MailSetup | null;
  /** By recipient. It names no report, since the reader may not be allowed to see them. */
  waiting: WaitingMail[];
}

export async function mailStatus(auth: Auth): Promise<MailStatus> {
  await auth.authorize("system.testMail");
  return { setup: mailSetup(), waiting: await waitingMail() };
}

function mailSetup(): MailSetup | null {
  const { smtpUrl, adminEmails, url } = settings();
  if (!smtpUrl) return null;
  const { protocol, host, username } = new URL(smtpUrl);
  return {
    server: `${protocol}//${host}`,
    signsIn: username !== "",
    from: senderAddress(),
    adminEmails,
    hasPublicUrl: url !== undefined,
  };
}

async function waitingMail(): Promise<WaitingMail[]> {
  const groups = await db().outboxMail.groupBy({
    by: ["recipient"],
    where: { sentAt: null },
    _count: true,
    _min: { createdAt: true, dueAt: true },
    _max: { tries: true },
    orderBy: { recipient: "asc" },
  });
  return Promise.all(
    groups.map(async ({ recipient, _count, _min, _max }) => {
      const failed = await db().outboxMail.findFirst({
        where: { recipient, sentAt: null, lastError: { not: null } },
        orderBy: { id: "desc" },
      });
      return {
        recipient,
        reports: _count,
        since: _min.createdAt!,
        nextTryAt: _min.dueAt!,
        tries: _max.tries!,
        lastError: failed?.lastError ?? null,
      };
    }),
  );
}
