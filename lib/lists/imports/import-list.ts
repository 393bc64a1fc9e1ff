import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { db } from "@/lib/db";
import { actorOf, type Auth, siteOf } from "@/policies";
import { unsettledImports } from "@/lib/spam/reports/settled";
import { requireSite } from "@/lib/sites/require-site";
import { isOwnWatch, OWN_WATCHES } from "@/lib/sites/built-in";
import { IMPORT_FORMATS } from "../formats";
import { type Chunk, sift, type Sifted } from "./sift";
import { SkippedLines } from "./skipped-lines";
import { SortedSpool } from "./sorted-spool";
import { type ListFacts, type Stage, stageList } from "./stage-list";
import { type Counts, eachChunk, writeBatch } from "./write-batch";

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

function compare(stage: Stage, tell: Tell): Promise<Counts> {
  const handle = async (chunk: Chunk): Promise<Sifted> => {
    await yieldToEventLoop();
    return sift(db(), stage.siteId, chunk, await unsettledImports());
  };
  return eachChunk(stage, handle, (done, total) => tell("comparing", done, total));
}

function write(auth: Auth, stage: Stage, fileName: string, format: string, tell: Tell): Promise<Counts> {
  const { siteId } = stage;
  return writeBatch(stage, {
    create: (tx) => tx.importBatch.create({ data: { siteId, fileName, format, createdBy: actorOf(auth) } }),
    sift: (tx, { id }, chunk) => sift(tx, siteId, chunk, [id]),
    finish: (tx, { id, imported, duplicates, skipped }) =>
      audit(tx, auth.context, {
        action: "importBatch.create",
        siteId,
        target: `importBatch:${id}`,
        details: { fileName, format, imported, duplicates, skipped },
      }),
    tell,
  });
}
