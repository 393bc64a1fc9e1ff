import { setTimeout as sleep } from "node:timers/promises";
import { log } from "@/lib/runtime/log";
import { settings } from "@/lib/config/settings";
import { clearWarning, raiseWarning } from "@/lib/runtime/warnings";
import { db } from "@/lib/db";
import { messageOf } from "@/lib/errors";
import { claimMail, dueNow, markFailed, markSent, release } from "./claims";
import { digestMessage, reportMessage } from "./mail/compose";
import type { ReportMail } from "./outbox";
import { deliver } from "./mail/transport";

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
  if (busy.length >= CONNECTIONS) return [];
  const groups = await db().outboxMail.groupBy({
    by: ["recipient"],
    where: { ...dueNow(), recipient: { notIn: busy } },
    orderBy: { _min: { dueAt: "asc" } },
    take: CONNECTIONS - busy.length,
  });
  return groups.map(({ recipient }) => recipient);
}

async function sendNext(recipient: string, cutOff: AbortSignal): Promise<void> {
  const claim = await claimMail(recipient);
  if (!claim) return;
  try {
    const reports = claim.listed.map(({ payload }) => payload as ReportMail);
    const message = claim.total === 1 ? reportMessage(reports[0]!) : digestMessage(reports, claim.total);
    await deliver(recipient, message, cutOff);
  } catch (error) {
    return cutOff.aborted ? release(claim) : markFailed(claim, messageOf(error));
  }
  await markSent(claim);
  log().info({ recipient, reports: claim.total }, "Mail sent");
}

/** Read from the outbox, so that every instance warns, and stops when any of them gets the mail through. */
async function updateWarning(): Promise<void> {
  const failed = await db().outboxMail.findFirst({
    where: { sentAt: null, lastError: { not: null } },
    select: { lastError: true },
  });
  if (!failed) return clearWarning("mail");
  raiseWarning(
    {
      part: "mail",
      message: "Some mail could not be sent and will be tried again.",
      advice: "The Mail page says why.",
    },
    failed.lastError,
  );
}
