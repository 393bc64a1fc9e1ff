import { type Client, db, type Prisma } from "@/lib/db";

type Filter = Pick<Prisma.SpamReportWhereInput, "OR">;

/** The states of an import in which its rows are being written or removed. */
export const UNSETTLED = ["running", "discarding", "undoing"];

export async function unsettledImports(client: Client = db()): Promise<number[]> {
  const batches = await client.importBatch.findMany({
    where: { status: { in: UNSETTLED } },
    select: { id: true },
  });
  return batches.map(({ id }) => id);
}

/**
 * Leaves out the rows of an import that is not done. An import writes in short transactions, so as not to hold
 * up other writers, and its rows all come to count at once when its batch is marked done.
 */
export async function settledReports(client: Client = db()): Promise<Filter> {
  const unsettled = await unsettledImports(client);
  if (unsettled.length === 0) return {};
  return { OR: [{ importId: null }, { importId: { notIn: unsettled } }] };
}
