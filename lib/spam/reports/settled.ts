import { type Client, db, type Prisma } from "@/lib/db";

/**
 * Leaves out the rows of an import that is not done. An import writes in short transactions, so as not to hold
 * up other writers, and its rows all come to count at once when its batch is marked done.
 */
export async function settledReports(
  client: Client = db(),
): Promise<Pick<Prisma.SpamReportWhereInput, "OR">> {
  const where = { status: { in: ["running", "undoing"] } };
  const unsettled = await client.importBatch.findMany({ where, select: { id: true } });
  if (unsettled.length === 0) return {};
  return { OR: [{ importId: null }, { importId: { notIn: unsettled.map(({ id }) => id) } }] };
}
