// One process fetches a list at a time. It holds the list's row, and renews that hold for as long as it lives.
import { randomUUID } from "node:crypto";
import { type Client, type Prisma, type Subscription, transaction } from "@/lib/db";
import { UnavailableError } from "@/lib/errors";
import { SECOND } from "@/lib/runtime/job";

const HOLD_MS = 30 * SECOND;

export function unheld(): Prisma.SubscriptionWhereInput {
  return { OR: [{ heldUntil: null }, { heldUntil: { lte: new Date() } }] };
}

/** Runs `work` with the list held. Null when no list that fits is free. */
export async function withHold<T>(
  where: Prisma.SubscriptionWhereInput,
  work: (list: Subscription) => Promise<T>,
): Promise<T | null> {
  const heldBy = randomUUID();
  const until = (): { heldUntil: Date } => ({ heldUntil: new Date(Date.now() + HOLD_MS) });
  const list = await transaction(async (tx) => {
    const free = await tx.subscription.findFirst({ where: { ...where, ...unheld() } });
    return free && tx.subscription.update({ where: { id: free.id }, data: { heldBy, ...until() } });
  });
  if (!list) return null;

  // If this fails the hold lapses, and the next write of the work notices.
  const set = (data: Prisma.SubscriptionUpdateManyMutationInput): Promise<unknown> =>
    transaction((tx) => tx.subscription.updateMany({ where: { id: list.id, heldBy }, data })).catch(
      () => undefined,
    );
  const renewal = setInterval(() => void set(until()), HOLD_MS / 3);
  try {
    return await work(list);
  } finally {
    clearInterval(renewal);
    await set({ heldBy: null, heldUntil: null });
  }
}

/** Every transaction that changes a list's reports asks this first. */
export async function requireHold(tx: Client, { id, heldBy }: Subscription): Promise<void> {
  if ((await tx.subscription.count({ where: { id, heldBy } })) === 0)
    throw new UnavailableError("The list was removed, or another process took it over.");
}
