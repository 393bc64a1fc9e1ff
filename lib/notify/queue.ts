// The outbox is a queue for each recipient, and only its head carries the tries and the time of the next one.
// So nothing here reads or writes more than a slice of rows, however many wait.
import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { type Client, db, type OutboxMail, type Prisma, transaction } from "@/lib/db";

const SLICE = 1000;
const WEBHOOK = "webhook:";
export const MOST_COUNTED = 10_000;

/** PostgreSQL reads an index in order only when the order names all its columns. */
export const QUEUE_ORDER: Prisma.OutboxMailOrderByWithRelationInput[] = [
  { sentAt: "asc" },
  { recipient: "asc" },
  { id: "asc" },
];

function firstWaiting(client: Client, where: Prisma.OutboxMailWhereInput): Promise<OutboxMail | null> {
  return client.outboxMail.findFirst({ where: { sentAt: null, ...where }, orderBy: QUEUE_ORDER });
}

/** No email holds a colon, so the two kinds of recipient cannot be confused. */
export function webhookRecipient(id: number): string {
  return `${WEBHOOK}${id}`;
}

export function webhookIdOf(recipient: string): number | null {
  return isMailbox(recipient) ? null : Number(recipient.slice(WEBHOOK.length));
}

export function isMailbox(recipient: string): boolean {
  return !recipient.startsWith(WEBHOOK);
}

/** The oldest waiting row of each wanted recipient, by recipient. */
export async function heads(
  wanted: (recipient: string) => boolean,
  after = "",
  most = Infinity,
): Promise<OutboxMail[]> {
  const found: OutboxMail[] = [];
  for (let last = after; found.length < most;) {
    const head = await firstWaiting(db(), { recipient: { gt: last } });
    if (!head) break;
    if (wanted((last = head.recipient))) found.push(head);
  }
  return found;
}

/** Up to one more than `MOST_COUNTED`. */
export function countWaiting(recipient: string): Promise<number> {
  return db().outboxMail.count({
    where: { recipient, sentAt: null },
    orderBy: QUEUE_ORDER,
    take: MOST_COUNTED + 1,
  });
}

export function isHeld({ heldUpTo, dueAt }: OutboxMail): boolean {
  return heldUpTo !== null && dueAt.getTime() > Date.now();
}

/** The recipient's first row that no sender holds, if its time has come. */
export async function nextDue(client: Client, recipient: string): Promise<OutboxMail | null> {
  let row = await firstWaiting(client, { recipient });
  while (row && isHeld(row)) row = await firstWaiting(client, { recipient, id: { gt: row.heldUpTo! } });
  return row && row.dueAt.getTime() <= Date.now() ? row : null;
}

/** Deletes waiting rows from the oldest on, for as long as they pass the test. Gives their number. */
export async function dropWaiting(
  where: { recipient: string; id?: { gt: number; lte: number } },
  test: (row: Pick<OutboxMail, "createdAt">) => boolean = () => true,
): Promise<number> {
  const waiting = { ...where, sentAt: null };
  const select = { id: true, createdAt: true };
  for (let dropped = 0; ; await yieldToEventLoop()) {
    const slice = await db().outboxMail.findMany({
      where: waiting,
      orderBy: QUEUE_ORDER,
      select,
      take: SLICE,
    });
    const kept = slice.findIndex((row) => !test(row));
    const last = kept === -1 ? slice.at(-1) : slice[kept - 1];
    if (!last) return dropped;
    const upToLast = { AND: [waiting, { id: { lte: last.id } }] };
    dropped += (await transaction((tx) => tx.outboxMail.deleteMany({ where: upToLast }))).count;
  }
}
