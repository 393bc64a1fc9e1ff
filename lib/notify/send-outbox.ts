import { log } from "@/lib/runtime/log";
import { settings } from "@/lib/config/settings";
import { messageOf } from "@/lib/errors";
import { type Claim, claimMail, markDone, markFailed, release } from "./claims";
import { appealMessage, digestMessage, masked, maskedAppeal, reportMessage } from "./mail/compose";
import type { AppealMail, ReportMail } from "./outbox";
import { deliver } from "./mail/transport";
import type { Message, Refusal } from "./mail/mailer";
import { updateWarning } from "./mail/mail-warning";
import { readsAddresses } from "./mail/reads-addresses";
import { haltCause, haltSending } from "./mail/refused-mail";
import { isMailbox } from "./queue";
import { serveQueues } from "./serve-queues";

/** Sends all the mail that is due. */
export async function sendOutbox(stop: AbortSignal): Promise<void> {
  if (!settings().smtpUrl) return;
  const serves = (recipient: string): boolean => isMailbox(recipient) && haltCause() === null;
  await serveQueues({ serves, sendNext, afterRound: updateWarning }, stop);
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
  const ofKind = (wanted: string): unknown[] =>
    listed.filter(({ kind }) => kind === wanted).map(({ payload }) => payload);
  const reports = (ofKind("report") as ReportMail[]).map((one) => (reads(one.site) ? one : masked(one)));
  const appeals = (ofKind("appeal") as AppealMail[]).map((one) =>
    reads(one.site, "spamReport.reviewAppeal") ? one : maskedAppeal(one),
  );
  if (total > 1) return digestMessage(reports, total, appeals);
  return appeals[0] ? appealMessage(appeals[0]) : reportMessage(reports[0]!);
}
