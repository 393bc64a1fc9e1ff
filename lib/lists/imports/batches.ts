// The life of a batch. Its rows count only while it is done.
//
//     running → done → undoing → undone
//     running → discarding → failed
import { setTimeout as sleep } from "node:timers/promises";
import { announce, type Client, db, type ImportBatch, type Prisma, transaction } from "@/lib/db";
import { settleAppeals } from "@/lib/spam/appeals/open-appeals";
import { announceRanges } from "@/lib/spam/blocklist/blocklist";
import { journalDeletion, journalImport } from "@/lib/spam/blocklist/journal";
import { UNSETTLED } from "@/lib/spam/reports/settled";
import { endedAs } from "@/lib/spam/reports/status";

/** A batch at work moves `updatedAt` many times a second. After this long its process is taken for dead. */
export const ABANDONED_AFTER_MS = 15_000;
/** Up to this many ranges are announced by name, which spares every instance reading all its blocks again. */
export const FEW = 2000;
const REMOVED_AT_ONCE = 1000;

/** Between transactions. A writer in another process tries for SQLite's lock at least this often. */
export function letOthersWrite(): Promise<void> {
  return sleep(5);
}

/** Tells every instance that the batch's rows have come to count, or have ceased to. */
export async function announceBatch(tx: Client, { id, siteId, imported }: ImportBatch): Promise<void> {
  if (imported > FEW) {
    // Firewalls learn of an undo as its rows are removed.
    const { status } = await tx.importBatch.findUniqueOrThrow({ where: { id } });
    if (status !== "undoing") await journalImport(tx, siteId, id);
    return announce(tx, "reports");
  }
  const where = { importId: id, open: true };
  const ranges = await tx.spamReport.findMany({ where, select: { siteId: true, rangeKey: true } });
  await announceRanges(tx, ranges);
}

/** Removes what a running import has written. */
export async function discardBatch(id: number): Promise<void> {
  await transaction((tx) =>
    tx.importBatch.updateMany({ where: { id, status: "running" }, data: { status: "discarding" } }),
  );
  await emptyBatch(id);
}

/** Removes the rows of a batch that is being discarded or undone. It can be stopped, resumed and run twice at once. */
export async function emptyBatch(id: number, signal?: AbortSignal): Promise<void> {
  for (let after: number | null = 0; after !== null && !signal?.aborted;) {
    const from: number = after;
    after = await transaction((tx) => removeSome(tx, id, from));
    await letOthersWrite();
  }
}

/** Gives the id to go on from, or null when the batch is empty. */
async function removeSome(tx: Client, id: number, after: number): Promise<number | null> {
  const batch = await tx.importBatch.findUnique({ where: { id } });
  if (batch?.status !== "discarding" && batch?.status !== "undoing") return null;
  const last = await tx.spamReport.findFirst({
    where: { importId: id, id: { gt: after } },
    orderBy: { id: "asc" },
    skip: REMOVED_AT_ONCE - 1,
    select: { id: true },
  });
  const ids = { gt: after, ...(last && { lte: last.id }) };
  await removeReports(tx, batch, ids);

  const ended = batch.status === "undoing" ? "undone" : "failed";
  const data = { updatedAt: new Date(), status: last ? batch.status : ended };
  await tx.importBatch.update({ where: { id }, data });
  // An instance that was reading its blocks when the import began may have picked up some of these.
  if (data.status === "failed" && batch.imported > 0) await announce(tx, "reports");
  return last?.id ?? null;
}

/** Notes and appeals are people's words, so a report that has any leaves the batch and stays as history. */
export async function removeReports(
  tx: Client,
  { id: importId, siteId, listId, status }: Pick<ImportBatch, "id" | "siteId" | "listId" | "status">,
  ids: Prisma.IntFilter,
): Promise<void> {
  if (status !== "discarding") {
    const rows = await tx.spamReport.findMany({ where: { importId, id: ids }, select: { rangeKey: true } });
    await journalDeletion(tx, siteId, rows);
  }
  const query = { where: { reportId: ids, report: { importId } }, select: { reportId: true } } as const;
  const written = [...(await tx.note.findMany(query)), ...(await tx.appeal.findMany(query))];
  const id = { in: [...new Set(written.map(({ reportId }) => reportId))] };
  if (written.length > 0) {
    await tx.spamReport.updateMany({ where: { id, open: true }, data: endedAs("cleared") });
    await tx.spamReport.updateMany({ where: { id }, data: { importId: null } });
  }
  await tx.spamReport.deleteMany({ where: { importId, id: ids } });
  // Only now, or an appeal could move to a report that is about to be deleted.
  if (written.length > 0)
    await settleAppeals(tx, id.in, listId === null ? "an undone import" : "a subscribed list");
}

/** Completes every undo, and discards each import whose process has died. */
export async function settleBatches(signal?: AbortSignal): Promise<void> {
  const abandoned = {
    status: { in: ["running", "discarding"] },
    updatedAt: { lt: new Date(Date.now() - ABANDONED_AFTER_MS) },
  };
  const where = { OR: [abandoned, { status: "undoing" }] };
  for (const { id } of await db().importBatch.findMany({ where, select: { id: true } })) {
    await transaction((tx) =>
      tx.importBatch.updateMany({ where: { ...abandoned, id }, data: { status: "discarding" } }),
    );
    await emptyBatch(id, signal);
  }
}

/**
 * Runs `start` in a transaction once no other batch of the site is at work. Side by side, one import would count
 * as duplicates the rows that the other might yet take back.
 */
export async function inTurn<T>(
  siteId: string,
  start: (tx: Client) => Promise<T>,
  onWait: () => void = () => undefined,
): Promise<T> {
  const where = { siteId, status: { in: UNSETTLED } };
  for (;;) {
    const started = await transaction(async (tx) =>
      (await tx.importBatch.count({ where })) > 0 ? null : { result: await start(tx) },
    );
    if (started) return started.result;
    onWait();
    await sleep(250);
    await settleBatches();
  }
}
