import { idCursor } from "@/lib/config/cursors";
import * as field from "@/lib/config/fields";
import { settings } from "@/lib/config/settings";
import type { OutboxMail } from "@/lib/db";
import { type Page, readPage } from "@/lib/db/paging";
import type { Auth } from "@/policies";
import { countWaiting, heads, isMailbox } from "../queue";
import { senderAddress } from "./mailer";
import { haltCause, type RefusedMail, refusedMail } from "./refused-mail";

/** `cursor` pages the refused mail, and `after` the waiting. */
export const mailInput = idCursor.extend({ after: field.optional(field.text(254)) });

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
  /** Counted up to one more than `MOST_COUNTED`. */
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
  nextAfter: string | null;
  refused: Page<RefusedMail, number>;
  /** The answer with which the server refused Doorward itself. */
  halted: string | null;
}

export async function mailStatus(
  auth: Auth,
  { cursor, after }: { cursor?: number | undefined; after?: string | undefined } = {},
): Promise<MailStatus> {
  await auth.authorize("system.testMail");
  const page = await readPage(
    (take) => heads(isMailbox, after, take),
    ({ recipient }) => recipient,
  );
  return {
    setup: mailSetup(),
    waiting: await Promise.all(page.data.map(waitingOf)),
    nextAfter: page.nextCursor,
    refused: await refusedMail(cursor),
    halted: haltCause(),
  };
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

async function waitingOf({
  recipient,
  createdAt,
  dueAt,
  tries,
  lastError,
}: OutboxMail): Promise<WaitingMail> {
  const reports = await countWaiting(recipient);
  return { recipient, reports, since: createdAt, nextTryAt: dueAt, tries, lastError };
}
