import { type Client, type ImportBatch, type Prisma, transaction } from "@/lib/db";
import { insertReports } from "@/lib/db/bulk-reports";
import { UnavailableError } from "@/lib/errors";
import { announceRanges, blocklistSettled } from "@/lib/spam/blocklist/blocklist";
import { endedAs } from "@/lib/spam/reports/status";
import { announceBatch, discardBatch, inTurn, letOthersWrite } from "./batches";
import { type Chunk, chunksOf, type Sifted } from "./sift";
import type { Stage } from "./stage-list";

export type Counts = Pick<ImportBatch, "imported" | "duplicates">;

/** What differs between an import and a subscribed list. */
export interface BatchPlan {
  create: (tx: Client) => Promise<ImportBatch>;
  /** Says which of the entries are to be written. */
  sift: (tx: Client, batch: ImportBatch, chunk: Chunk) => Promise<Sifted>;
  /** In the transaction that makes the rows count. */
  finish: (tx: Client, batch: ImportBatch) => Promise<void>;
  /** May throw, to stop the work and take it back. */
  tell: (step: "waiting" | "writing", done?: number, total?: number) => void;
}

/** Writes what is staged as one batch: all of it, or none. */
export async function writeBatch(stage: Stage, { create, sift, finish, tell }: BatchPlan): Promise<Counts> {
  const batch = await inTurn(stage.siteId, create, () => tell("waiting"));
  const handle = async (chunk: Chunk): Promise<Sifted> => {
    await letOthersWrite();
    return transaction(async (tx) => writeChunk(tx, batch, await sift(tx, batch, chunk)));
  };

  try {
    const counts = await eachChunk(stage, handle, (done, total) => tell("writing", done, total));
    const totals = { ...counts, skipped: stage.skipped.count };
    await transaction(async (tx) => {
      await advance(tx, batch, { ...totals, status: "done" });
      await announceBatch(tx, { ...batch, ...totals });
      await finish(tx, { ...batch, ...totals });
    });
    await blocklistSettled();
    return counts;
  } catch (error) {
    // Where the database is what failed, the rows stay hidden until `settleBatches` removes them.
    await discardBatch(batch.id).catch(() => undefined);
    throw error;
  }
}

export async function eachChunk(
  stage: Stage,
  handle: (chunk: Chunk) => Promise<Sifted>,
  onDone: (done: number, total: number) => void,
): Promise<Counts> {
  const counts = { imported: 0, duplicates: 0 };
  let done = 0;
  for await (const chunk of chunksOf(stage)) {
    const { fresh, duplicates, skipped } = await handle(chunk);
    counts.imported += fresh.length;
    counts.duplicates += duplicates;
    await stage.skipped.add(skipped);
    done += chunk.candidates.length + chunk.repeats;
    onDone(done, stage.candidates.count);
  }
  return counts;
}

async function writeChunk(tx: Client, batch: ImportBatch, sifted: Sifted): Promise<Sifted> {
  const { siteId } = batch;
  const { fresh, duplicates, lapsed } = sifted;
  await advance(tx, batch, { imported: { increment: fresh.length }, duplicates: { increment: duplicates } });
  if (lapsed.length > 0) {
    const where = { id: { in: lapsed.map((report) => report.id) } };
    await tx.spamReport.updateMany({ where, data: endedAs("expired") });
    await announceRanges(
      tx,
      lapsed.map(({ rangeKey }) => ({ siteId, rangeKey })),
    );
  }
  await insertReports(tx, batch, fresh);
  return sifted;
}

/** Refuses to go on with a batch that another process has taken for dead. */
async function advance(
  tx: Client,
  { id }: ImportBatch,
  data: Prisma.ImportBatchUpdateManyMutationInput,
): Promise<void> {
  const { count } = await tx.importBatch.updateMany({
    where: { id, status: "running" },
    data: { ...data, updatedAt: new Date() },
  });
  if (count === 0) throw new UnavailableError("The import stalled and was taken back. Run it again.");
}
