import { setTimeout as sleep } from "node:timers/promises";
import { log } from "@/lib/runtime/log";
import { settings } from "@/lib/config/settings";
import { db } from "@/lib/db";
import { messageOf } from "@/lib/errors";
import { type Claim, claimMail, markDone, markFailed, release } from "./claims";
import { digestMessage, masked, reportMessage } from "./mail/compose";
import type { ReportMail } from "./outbox";
import { deliver } from "./mail/transport";
import type { Message, Refusal } from "./mail/mailer";
import { updateWarning } from "./mail/mail-warning";
import { readsAddresses } from "./mail/reads-addresses";
import { haltCause, haltSending } from "./mail/refused-mail";
import { heads, isHeld, nextDue } from "./queue";

export const POLL_MS = 500;
const CONNECTIONS = 5;
/** At a shutdown. A mail that is cut off just as the server accepts it would go twice. */
const GRACE_MS = 2000;

/** Sends all that is due. Recipients go side by side, so one at which the server stalls holds up no other. */
export async function sendOutbox(stop: AbortSignal): Promise<void> {
  if (!settings().smtpUrl) return;
  const busy = new Map<string, Promise<unknown>>();
  const failures: unknown[] = [];
  const cutOff = new AbortController();
  try {
    do {
      for (const recipient of await dueRecipients([...busy.keys()])) {
        const sending = sendNext(recipient, cutOff.signal)
          .catch((error: unknown) => failures.push(error))
          .finally(() => busy.delete(recipient));
        busy.set(recipient, sending);
      }
      if (busy.size === 0) break;
      await Promise.race([...busy.values(), sleep(POLL_MS)]);
      await updateWarning();
    } while (!stop.aborted && failures.length === 0);
  } finally {
    const timer = stop.aborted ? setTimeout(() => cutOff.abort(), GRACE_MS) : undefined;
    await Promise.all(busy.values());
    clearTimeout(timer);
  }
  if (failures.length > 0) throw failures[0];
  await updateWarning();
}

/** Those who have waited longest, as many as there are free connections. */
async function dueRecipients(busy: string[]): Promise<string[]> {
  if (busy.length >= CONNECTIONS || haltCause() !== null) return [];
  const free = (await heads()).filter(({ recipient }) => !busy.includes(recipient));
  const next = await Promise.all(
    free.map(async (head) => (isHeld(head) ? nextDue(db(), head.recipient) : head)),
  );
  return next
    .flatMap((row) => (row && row.dueAt.getTime() <= Date.now() ? [row] : []))
    .sort((a, b) => a.dueAt.getTime() - b.dueAt.getTime())
    .slice(0, CONNECTIONS - busy.length)
    .map(({ recipient }) => recipient);
}

async function sendNext(recipient: string, cutOff: AbortSignal): Promise<void> {
  const claim = await claimMail(recipient);
  if (!claim) return;
  try {
    await deliver(recipient, await messageFor(claim), cutOff);
  } catch (error) {
    if (cutOff.aborted) return release(claim);
    const [{ refused }, cause] = [error as Refusal, messageOf(error)];
    if (refused === "sender") haltSending(cause);
    if (refused !== "mail") return markFailed(claim, cause);
    log().warn({ recipient, reports: claim.total, cause }, "Mail refused");
    return markDone(claim, cause);
  }
  await markDone(claim);
  log().info({ recipient, reports: claim.total }, "Mail sent");
}

async function messageFor({ recipient, listed, total }: Claim): Promise<Message> {
  const reads = await readsAddresses(recipient);
  const reports = listed
    .map(({ payload }) => payload as ReportMail)
    .map((report) => (reads(report.site) ? report : masked(report)));
  return total === 1 ? reportMessage(reports[0]!) : digestMessage(reports, total);
}
