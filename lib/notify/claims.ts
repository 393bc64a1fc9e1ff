// How instances share the outbox: under the write lock a sender marks the first row of a mail as held, and the
// mail's rows are then its own until that row's `dueAt`. If it dies, they fall due again.
import { type Client, db, type OutboxMail, transaction } from "@/lib/db";
import { MINUTE, SECOND } from "@/lib/runtime/job";
import { SEND_LIMIT_MS } from "./mail/transport";
import { dropWaiting, isHeld, nextDue, QUEUE_ORDER } from "./queue";

const LEASE_MS = 2 * SEND_LIMIT_MS;
const LISTED_IN_DIGEST = 200;
export const FLOOD_MEMORY_MS = 60 * MINUTE;

/** When a recipient's messages turn into digests. */
export interface Pace {
  /** So many go singly within `memoryMs`, which is at most `FLOOD_MEMORY_MS`. */
  singles: number;
  memoryMs: number;
  longestPauseMs: number;
  /** A digest stands for no row that it does not list, and a full one goes without a pause. */
  listsAll?: boolean;
}

const MAIL_PACE: Pace = { singles: 5, memoryMs: FLOOD_MEMORY_MS, longestPauseMs: 10 * MINUTE };

/** The rows that make up one mail, or one request to a webhook. */
export interface Claim {
  recipient: string;
  /** Oldest first. A long digest has more rows than it lists. */
  listed: [OutboxMail, ...OutboxMail[]];
  lastId: number;
  total: number;
}

/** Takes a recipient's next mail. Null when another instance was first, or when the rows wait for a digest. */
export async function claimMail(recipient: string, pace = MAIL_PACE): Promise<Claim | null> {
  const claim = await transaction(async (tx) => {
    const first = await nextDue(tx, recipient);
    if (!first) return null;
    const digestAt = await nextDigestAt(tx, recipient, pace);
    if (digestAt && digestAt.getTime() > Date.now() && !(pace.listsAll && (await fillsDigest(tx, first)))) {
      await tx.outboxMail.update({ where: { id: first.id }, data: { dueAt: digestAt, heldUpTo: null } });
      return null;
    }
    const rows = digestAt
      ? await digestFrom(tx, first, pace)
      : { listed: [first] as Claim["listed"], lastId: first.id };
    const lease = { dueAt: new Date(Date.now() + LEASE_MS), heldUpTo: rows.lastId };
    await tx.outboxMail.update({ where: { id: first.id }, data: lease });
    return { recipient, ...rows };
  });
  if (!claim) return null;
  // Counted once the write lock is free again.
  const unlisted = { recipient, sentAt: null, id: { gt: claim.listed.at(-1)!.id, lte: claim.lastId } };
  return { ...claim, total: claim.listed.length + (await db().outboxMail.count({ where: unlisted })) };
}

async function fillsDigest(tx: Client, { recipient, id }: OutboxMail): Promise<boolean> {
  const where = { recipient, sentAt: null, id: { gte: id } };
  return (
    (await tx.outboxMail.count({ where, orderBy: QUEUE_ORDER, take: LISTED_IN_DIGEST })) === LISTED_IN_DIGEST
  );
}

/** All that waits from this row on, up to what another sender holds. */
async function digestFrom(
  tx: Client,
  first: OutboxMail,
  { listsAll }: Pace,
): Promise<Pick<Claim, "listed" | "lastId">> {
  const where = { recipient: first.recipient, sentAt: null, id: { gt: first.id } };
  const others = await tx.outboxMail.findMany({ where, orderBy: QUEUE_ORDER, take: LISTED_IN_DIGEST - 1 });
  const held = others.findIndex(isHeld);
  const listed: Claim["listed"] = [first, ...(held === -1 ? others : others.slice(0, held))];
  const [last] =
    held === -1 && !listsAll ? await tx.outboxMail.findMany({ where, orderBy: QUEUE_ORDER, take: -1 }) : [];
  return { listed, lastId: (last ?? listed.at(-1)!).id };
}

/** Null while mails still go singly. After those, each recent one doubles the pause before the next. */
async function nextDigestAt(tx: Client, recipient: string, pace: Pace): Promise<Date | null> {
  const { _count: sent, _max: latest } = await tx.outboxMail.aggregate({
    where: { recipient, sentAt: { gt: new Date(Date.now() - pace.memoryMs) } },
    _count: true,
    _max: { sentAt: true },
  });
  if (sent < pace.singles) return null;
  return new Date(
    latest.sentAt!.getTime() + Math.min(5 * SECOND * 2 ** (sent - pace.singles), pace.longestPauseMs),
  );
}

/** One row stays for each mail that the server took or refused, which is what `nextDigestAt` counts. */
export async function markDone(
  { recipient, listed: [first], lastId, total }: Claim,
  refusal?: string,
): Promise<void> {
  // The first row goes last, since it holds the others.
  await dropWaiting({ recipient, id: { gt: first.id, lte: lastId } });
  const outcome = refusal === undefined ? { lastError: null } : { lastError: refusal, refused: total };
  await transaction((tx) =>
    tx.outboxMail.updateMany({ where: { id: first.id }, data: { sentAt: new Date(), ...outcome } }),
  );
}

/** The recipient's later mail waits behind it: it would only meet the same failure. */
export function markFailed(claim: Claim, lastError: string, atLeastMs = 0): Promise<void> {
  const { tries } = claim.listed[0];
  const dueAt = new Date(Date.now() + Math.max(Math.min(2 * SECOND * 2 ** tries, 5 * MINUTE), atLeastMs));
  return release(claim, { tries: tries + 1, lastError, dueAt });
}

export async function release(
  { listed: [first] }: Claim,
  changes: Partial<Pick<OutboxMail, "tries" | "lastError" | "dueAt">> = {},
): Promise<void> {
  const data = { heldUpTo: null, dueAt: new Date(), ...changes };
  await transaction((tx) => tx.outboxMail.updateMany({ where: { id: first.id }, data }));
}
