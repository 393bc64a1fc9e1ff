import { db, type OutboxMail } from "@/lib/db";
import { MINUTE } from "@/lib/runtime/job";
import { log } from "@/lib/runtime/log";
import { type Claim, claimMail, markDone, markFailed, type Pace, release } from "../claims";
import { dropWaiting, webhookIdOf } from "../queue";
import { serveQueues } from "../serve-queues";
import { logTry, post } from "./deliver";
import type { Notice, SentEvent } from "./events";

const PACE: Pace = { singles: 10, memoryMs: 10 * MINUTE, longestPauseMs: MINUTE };
/** Answers that blame the message. Tried for ever, it would hold up all that comes after it. */
const REFUSALS = [400, 413, 422];
const TRIES_WHEN_REFUSED = 8;

export function sendWebhooks(stop: AbortSignal): Promise<void> {
  return serveQueues({ serves: (recipient) => webhookIdOf(recipient) !== null, sendNext }, stop);
}

async function sendNext(recipient: string, cutOff: AbortSignal): Promise<void> {
  const webhook = await db().webhook.findUnique({ where: { id: webhookIdOf(recipient)! } });
  if (!webhook) return void (await dropWaiting({ recipient }));
  // A person wants a summary, and a program every event.
  const claim = await claimMail(recipient, { ...PACE, listsAll: webhook.format === "standard" });
  if (!claim) return;
  const notice = noticeOf(claim, webhook.siteId);
  const result = await post(webhook, notice, cutOff);
  if (!result.delivered && cutOff.aborted) return release(claim);

  const dropped = REFUSALS.includes(result.status ?? 0) && claim.listed[0].tries + 1 >= TRIES_WHEN_REFUSED;
  await (result.delivered || dropped ? markDone(claim) : markFailed(claim, result.detail, result.waitMs));
  await logTry(webhook, notice, result, dropped);
  if (dropped)
    log().warn({ webhook: webhook.id, events: claim.total }, "Gave up on a message that a webhook refuses");
}

/** The same rows make the same id, by which a receiver knows a repeat. */
function noticeOf({ listed, lastId, total }: Claim, site: string): Notice {
  const events = listed.map(eventOf);
  return { id: total === 1 ? events[0]!.id : `${events[0]!.id}_${lastId}`, site, events, total };
}

function eventOf({ id, kind, payload, createdAt }: OutboxMail): SentEvent {
  const stamps = { id: `msg_${createdAt.getTime().toString(36)}_${id}`, timestamp: createdAt.toISOString() };
  return { ...stamps, type: kind, data: payload } as unknown as SentEvent;
}
