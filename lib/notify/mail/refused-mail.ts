// An SMTP answer of 5xx is final, so nothing that gets one is tried again by itself.
import { audit } from "@/lib/audit/record";
import { type Settings, settings } from "@/lib/config/settings";
import { db, transaction } from "@/lib/db";
import { type Page, readPage } from "@/lib/db/paging";
import { slot } from "@/lib/runtime/slot";
import type { Auth } from "@/policies";

const REFUSED = { refused: { gt: 0 } };

export interface RefusedMail {
  id: number;
  recipient: string;
  reports: number;
  at: Date;
  error: string;
}

/** Newest first. It authorizes nothing. */
export async function refusedMail(cursor?: number): Promise<Page<RefusedMail, number>> {
  const where = { ...REFUSED, ...(cursor && { id: { lt: cursor } }) };
  const page = await readPage(
    (take) => db().outboxMail.findMany({ where, orderBy: { id: "desc" }, take }),
    ({ id }) => id,
  );
  const data = page.data.map(({ id, recipient, refused, sentAt, lastError }) => ({
    id,
    recipient,
    reports: refused!,
    at: sentAt!,
    error: lastError!,
  }));
  return { ...page, data };
}

export async function hasRefusedMail(): Promise<boolean> {
  return (await db().outboxMail.count({ where: REFUSED, take: 1, orderBy: { refused: "asc" } })) > 0;
}

export async function dismissRefusals(auth: Auth): Promise<void> {
  await auth.authorize("system.testMail");
  await transaction(async (tx) => {
    const { count } = await tx.outboxMail.updateMany({ where: REFUSED, data: { refused: null } });
    await audit(tx, auth.context, { action: "mail.dismiss", details: { mails: count } });
  });
}

const haltSlot = slot<{ under: Settings; cause: string }>("mail halt");

/** For a refusal of the connection, the sign-in or the sender. No mail is at fault, so all of it goes on waiting. */
export function haltSending(cause: string): void {
  haltSlot.set({ under: settings(), cause });
}

export function resumeSending(): void {
  haltSlot.set(undefined);
}

/** Why this instance sends nothing, or null. */
export function haltCause(): string | null {
  const halt = haltSlot.peek();
  return halt?.under === settings() ? halt.cause : null;
}
