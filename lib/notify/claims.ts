// How instances share the outbox: a sender moves `dueAt` ahead under the write lock, and the rows are then its
// own until that time. If it dies, they fall due again.
import { MINUTE, SECOND } from "@/lib/runtime/job";
import { type Client, type OutboxMail, type Prisma, transaction } from "@/lib/db";
import { SEND_LIMIT_MS } from "./mail/transport";

const LEASE_MS = 2 * SEND_LIMIT_MS;
const SINGLE_MAILS = 5;
const LISTED_IN_DIGEST = 200;
export const FLOOD_MEMORY_MS = 60 * MINUTE;

/** The rows that make up one mail. */
export interface Claim {
  recipient: string;
  /** Oldest first. A long digest has more rows than it lists. */
  listed: [OutboxMail, ...OutboxMail[]];
  total: number;
  rows: Prisma.OutboxMailWhereInput;
}

export function dueNow(): Prisma.OutboxMailWhereInput {
  return { sentAt: null, dueAt: { lte: new Date() } };
}

/** Takes a recipient's next mail. Null when another instance was first, or when the rows wait for a digest. */
export function claimMail(recipient: string): Promise<Claim | null> {
  return transaction(async (tx) => {
    const due = { ...dueNow(), recipient };
    const digestAt = await nextDigestAt(tx, recipient);
    if (digestAt && digestAt.getTime() > Date.now()) {
      await tx.outboxMail.updateMany({ where: due, data: { dueAt: digestAt } });
      return null;
    }

    const take = digestAt ? LISTED_IN_DIGEST : 1;
    const [first, ...others] = await tx.outboxMail.findMany({ where: due, orderBy: { id: "asc" }, take });
    if (!first) return null;
    const last = digestAt ? await tx.outboxMail.findFirst({ where: due, orderBy: { id: "desc" } }) : first;
    const id = { gte: first.id, lte: last!.id };
    const dueAt = new Date(Date.now() + LEASE_MS);
    const { count } = await tx.outboxMail.updateMany({ where: { ...due, id }, data: { dueAt } });
    return {
      recipient,
      listed: [first, ...others],
      total: count,
      rows: { recipient, sentAt: null, dueAt, id },
    };
  });
}

/** Null while mails still go singly. After those, each mail of the last hour doubles the pause before the next. */
async function nextDigestAt(tx: Client, recipient: string): Promise<Date | null> {
  const { _count: sent, _max: latest } = await tx.outboxMail.aggregate({
    where: { recipient, sentAt: { gt: new Date(Date.now() - FLOOD_MEMORY_MS) } },
    _count: true,
    _max: { sentAt: true },
  });
  if (sent < SINGLE_MAILS) return null;
  return new Date(latest.sentAt!.getTime() + Math.min(5 * SECOND * 2 ** (sent - SINGLE_MAILS), 10 * MINUTE));
}

/** One row stays for each mail that went, which is what `nextDigestAt` counts. */
export function markSent({ listed: [first], rows }: Claim): Promise<void> {
  return transaction(async (tx) => {
    await tx.outboxMail.updateMany({
      where: { id: first.id },
      data: { sentAt: new Date(), lastError: null },
    });
    await tx.outboxMail.deleteMany({ where: rows });
  });
}

/** The recipient's other due mail waits too: it would only meet the same failure. */
export async function markFailed({ recipient, listed: [first], rows }: Claim, error: string): Promise<void> {
  const dueAt = new Date(Date.now() + Math.min(2 * SECOND * 2 ** first.tries, 5 * MINUTE));
  await transaction((tx) =>
    tx.outboxMail.updateMany({
      where: { OR: [rows, { ...dueNow(), recipient }] },
      data: { tries: { increment: 1 }, lastError: error, dueAt },
    }),
  );
}

export async function release({ rows }: Claim): Promise<void> {
  await transaction((tx) => tx.outboxMail.updateMany({ where: rows, data: { dueAt: new Date() } }));
}
