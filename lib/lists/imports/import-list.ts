import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { type Client, db, type ImportBatch, type Prisma, transaction } from "@/lib/db";
import { insertReports } from "@/lib/db/bulk-reports";
import { UnavailableError } from "@/lib/errors";
import { actorOf, type Auth, siteOf } from "@/policies";
import { announceRanges, blocklistSettled } from "@/lib/spam/blocklist/blocklist";
import { unsettledImports } from "@/lib/spam/reports/settled";
import { endedAs } from "@/lib/spam/reports/status";
import { requireSite } from "@/lib/sites/require-site";
import { isOwnWatch, OWN_WATCHES } from "@/lib/sites/built-in";
import { IMPORT_FORMATS } from "../formats";
import { announceBatch, discardBatch, inTurn, letOthersWrite } from "./batches";
import { type Chunk, chunksOf, sift, type Sifted } from "./sift";
import { SkippedLines } from "./skipped-lines";
import { SortedSpool } from "./sorted-spool";
import { type ListFacts, type Stage, stageList } from "./stage-list";

export const importInput = z.object({
  site: field.optional(field.slug),
  fileName: field.requiredText(255),
  dryRun: field.optional(field.flag),
  format: field.optional(z.enum(IMPORT_FORMATS, `must be one of ${IMPORT_FORMATS.join(", ")}`)),
  columns: field.optional(field.text(2000)),
});

export interface ImportProgress {
  /** `reading` counts bytes, `comparing` (a dry run) and `writing` count entries. */
  step: "reading" | "waiting" | "comparing" | "writing";
  done: number;
  /** 0 where it is not known. */
  total: number;
}

export interface ImportSource {
  bytes: AsyncIterable<Uint8Array>;
  size?: number | undefined;
  /** Stops the import and takes back what it wrote. */
  signal?: AbortSignal;
  onProgress?: (progress: ImportProgress) => void;
}

export interface ImportResult extends ListFacts {
  imported: number;
  duplicates: number;
  /** Close it when you have read it. */
  skipped: SkippedLines;
}

type Counts = Pick<ImportResult, "imported" | "duplicates">;
type Tell = (step: ImportProgress["step"], done?: number, total?: number) => void;

/** Imports all of a list or none of it. A dry run gives the same result and writes nothing. */
export async function importList(
  auth: Auth,
  { site, fileName, dryRun, format, columns }: z.output<typeof importInput>,
  { bytes, size, signal, onProgress }: ImportSource,
): Promise<ImportResult> {
  const { siteId } = await auth.authorize("importBatch.manage", { siteId: siteOf(auth, site) });
  await requireSite(siteId);
  const tell: Tell = (step, done = 0, total = 0) => {
    signal?.throwIfAborted();
    onProgress?.({ step, done, total });
  };
  const stage: Stage = {
    siteId,
    now: Date.now(),
    candidates: new SortedSpool(),
    skipped: new SkippedLines(),
    // A report of the sign-in watch keeps even an admin from signing in.
    closedWatches: auth.can("watch.manage", { siteId })
      ? []
      : OWN_WATCHES.map(({ name }) => name).filter((name) => isOwnWatch(siteId, name)),
  };
  try {
    const options = { size: size ?? 0, format, columns };
    const facts = await stageList(stage, bytes, options, (bytesRead) => tell("reading", bytesRead, size));
    const counts = await (dryRun ? compare(stage, tell) : write(auth, stage, fileName, facts.format, tell));
    return { ...facts, ...counts, skipped: stage.skipped };
  } catch (error) {
    await stage.skipped.close();
    throw error;
  } finally {
    await stage.candidates.close();
  }
}

async function eachChunk(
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

function compare(stage: Stage, tell: Tell): Promise<Counts> {
  const handle = async (chunk: Chunk): Promise<Sifted> => {
    await yieldToEventLoop();
    return sift(db(), stage.siteId, chunk, await unsettledImports());
  };
  return eachChunk(stage, handle, (done, total) => tell("comparing", done, total));
}

async function write(
  auth: Auth,
  stage: Stage,
  fileName: string,
  format: string,
  tell: Tell,
): Promise<Counts> {
  const { siteId } = stage;
  const batch = await inTurn(
    siteId,
    (tx) => tx.importBatch.create({ data: { siteId, fileName, format, createdBy: actorOf(auth) } }),
    () => tell("waiting"),
  );
  const handle = async (chunk: Chunk): Promise<Sifted> => {
    await letOthersWrite();
    return transaction((tx) => writeChunk(tx, batch, chunk));
  };

  try {
    const counts = await eachChunk(stage, handle, (done, total) => tell("writing", done, total));
    const totals = { ...counts, skipped: stage.skipped.count };
    await transaction(async (tx) => {
      await advance(tx, batch, { ...totals, status: "done" });
      await announceBatch(tx, { ...batch, ...totals });
      await audit(tx, auth.context, {
        action: "importBatch.create",
        siteId,
        target: `importBatch:${batch.id}`,
        details: { fileName, format, ...totals },
      });
    });
    await blocklistSettled();
    return counts;
  } catch (error) {
    // Where the database is what failed, the rows stay hidden until `settleBatches` removes them.
    await discardBatch(batch.id).catch(() => undefined);
    throw error;
  }
}

async function writeChunk(tx: Client, batch: ImportBatch, chunk: Chunk): Promise<Sifted> {
  const { id, siteId } = batch;
  const sifted = await sift(tx, siteId, chunk, [id]);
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
