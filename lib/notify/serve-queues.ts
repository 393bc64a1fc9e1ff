import { setTimeout as sleep } from "node:timers/promises";
import { db } from "@/lib/db";
import { heads, isHeld, nextDue } from "./queue";

export const POLL_MS = 500;
const CONNECTIONS = 5;
/** At a shutdown. A message that is cut off just as the server accepts it would go twice. */
const GRACE_MS = 2000;

/** One way out of the outbox: mail, or webhooks. */
export interface Channel {
  serves: (recipient: string) => boolean;
  sendNext: (recipient: string, cutOff: AbortSignal) => Promise<void>;
  afterRound?: () => Promise<void>;
}

/** Sends all that is due. Recipients go side by side, so one that stalls holds up no other. */
export async function serveQueues(
  { serves, sendNext, afterRound }: Channel,
  stop: AbortSignal,
): Promise<void> {
  const busy = new Map<string, Promise<unknown>>();
  const failures: unknown[] = [];
  const cutOff = new AbortController();
  try {
    do {
      for (const recipient of await dueRecipients(serves, [...busy.keys()])) {
        const sending = sendNext(recipient, cutOff.signal)
          .catch((error: unknown) => failures.push(error))
          .finally(() => busy.delete(recipient));
        busy.set(recipient, sending);
      }
      if (busy.size === 0) break;
      await Promise.race([...busy.values(), sleep(POLL_MS)]);
      await afterRound?.();
    } while (!stop.aborted && failures.length === 0);
  } finally {
    const timer = stop.aborted ? setTimeout(() => cutOff.abort(), GRACE_MS) : undefined;
    await Promise.all(busy.values());
    clearTimeout(timer);
  }
  if (failures.length > 0) throw failures[0];
  await afterRound?.();
}

/** Those who have waited longest, as many as there are free connections. */
async function dueRecipients(serves: Channel["serves"], busy: string[]): Promise<string[]> {
  if (busy.length >= CONNECTIONS) return [];
  const free = await heads((recipient) => serves(recipient) && !busy.includes(recipient));
  const next = await Promise.all(
    free.map(async (head) => (isHeld(head) ? nextDue(db(), head.recipient) : head)),
  );
  return next
    .flatMap((row) => (row && row.dueAt.getTime() <= Date.now() ? [row] : []))
    .sort((a, b) => a.dueAt.getTime() - b.dueAt.getTime())
    .slice(0, CONNECTIONS - busy.length)
    .map(({ recipient }) => recipient);
}
