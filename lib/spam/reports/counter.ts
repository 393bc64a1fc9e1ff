import type { Client } from "@/lib/db";

/** The most that PostgreSQL's column holds. A counter stops there, on either database. */
export const LARGEST_COUNTER = 2 ** 31 - 1;

export async function addToCounters(tx: Client, ids: number[], increment: number): Promise<void> {
  const id = { in: ids };
  const withRoom = { lte: LARGEST_COUNTER - increment };
  const full = { id, NOT: { counter: withRoom } };
  await tx.spamReport.updateMany({ where: full, data: { counter: LARGEST_COUNTER } });
  await tx.spamReport.updateMany({ where: { id, counter: withRoom }, data: { counter: { increment } } });
}
