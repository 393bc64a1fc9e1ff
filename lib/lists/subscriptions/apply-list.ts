// A list's reports lie in one import batch. What a fetch adds is written as a batch of its own, so that it comes to
// count all at once, and then moves into the first.
import { type Client, db, type ImportBatch, type Subscription, transaction } from "@/lib/db";
import { setEnds } from "@/lib/db/bulk-reports";
import { announceRanges } from "@/lib/spam/blocklist/blocklist";
import { FEW, letOthersWrite, removeReports } from "../imports/batches";
import { type Chunk, knownOn, type Sifted } from "../imports/sift";
import type { Stage } from "../imports/stage-list";
import { writeBatch } from "../imports/write-batch";
import { watchOf } from "./find-lists";
import { requireHold } from "./hold";

/** Few enough ids for one statement on SQLite. */
const AT_ONCE = 500;
const READ_AT_ONCE = 5000;

export interface Changes {
  added: number;
  lifted: number;
  /** Entries that stay out because a person cleared them. */
  cleared: number;
}

interface Comparison {
  list: Subscription;
  /** The list's batches before this fetch. */
  own: number[];
  /** The active reports that the list still has. */
  kept: Set<number>;
  cleared: number;
}

/** Makes the list's reports match what is staged. It can be cut off anywhere and run again. */
export async function applyList(
  list: Subscription,
  stage: Stage,
  format: string,
  signal?: AbortSignal,
): Promise<Changes> {
  const { id: listId, siteId, name, createdBy } = list;
  const before = await batchesOf(list);
  const comparison: Comparison = { list, own: before.map(({ id }) => id), kept: new Set(), cleared: 0 };
  const { imported } = await writeBatch(stage, {
    create: (tx) => tx.importBatch.create({ data: { siteId, listId, fileName: name, format, createdBy } }),
    sift: (tx, _batch, chunk) => compare(tx, comparison, chunk),
    finish: (tx) => requireHold(tx, list),
    tell: () => signal?.throwIfAborted(),
  });
  let lifted = 0;
  for (const batch of before) lifted += await liftDropped(comparison, batch, signal);
  const [first, ...later] = await batchesOf(list);
  for (const batch of later) await merge(list, batch, first!, signal);
  return { added: imported, lifted, cleared: comparison.cleared };
}

function batchesOf({ id, siteId }: Subscription): Promise<ImportBatch[]> {
  return db().importBatch.findMany({ where: { siteId, listId: id, status: "done" }, orderBy: { id: "asc" } });
}

async function compare(tx: Client, comparison: Comparison, { candidates }: Chunk): Promise<Sifted> {
  const { list, own, kept } = comparison;
  await requireHold(tx, list);
  const watch = watchOf(list);
  const known = await knownOn(tx, list.siteId, candidates, []);
  const sifted: Sifted = { fresh: [], duplicates: 0, skipped: [], lapsed: [] };
  const moved = [];
  for (const { report, line } of candidates) {
    const { rangeKey, expiresAt } = report;
    const onRange = known.get(rangeKey)?.filter((other) => other.watch === watch) ?? [];
    const ours = onRange.filter(({ importId }) => importId !== null && own.includes(importId));
    const active = onRange.find(({ status }) => status === "active");
    if (active && ours.includes(active)) {
      kept.add(active.id);
      if (active.expiresAt !== expiresAt)
        moved.push({ id: active.id, siteId: list.siteId, rangeKey, expiresAt, formerEnd: active.expiresAt });
    } else if (active)
      sifted.skipped.push({
        line,
        reason: `Report R-${active.id}, which is not this list's, holds its place.`,
      });
    else if (ours.some(({ status }) => status === "cleared")) comparison.cleared++;
    else sifted.fresh.push({ ...report, watch, reason: report.reason ?? `On the list ${list.name}` });
  }
  await setEnds(tx, moved);
  await announceRanges(tx, moved);
  return sifted;
}

/** Cleared reports stay, so that an entry which leaves the list and comes back is still cleared. */
async function liftDropped(
  { list, kept }: Comparison,
  batch: ImportBatch,
  signal?: AbortSignal,
): Promise<number> {
  let lifted = 0;
  for (let after = 0; ;) {
    const page = await db().spamReport.findMany({
      where: { importId: batch.id, id: { gt: after } },
      orderBy: { id: "asc" },
      select: { id: true, open: true },
      take: READ_AT_ONCE,
    });
    if (page.length === 0) return lifted;
    after = page.at(-1)!.id;
    const dropped = page.filter(({ id, open }) => open && !kept.has(id)).map(({ id }) => id);
    do {
      signal?.throwIfAborted();
      await letOthersWrite();
      const some = dropped.splice(0, AT_ONCE);
      if (some.length > 0) lifted += await transaction((tx) => lift(tx, list, batch, some));
    } while (dropped.length > 0);
  }
}

async function lift(tx: Client, list: Subscription, batch: ImportBatch, ids: number[]): Promise<number> {
  await requireHold(tx, list);
  const select = { id: true, siteId: true, rangeKey: true, open: true };
  const reports = (await tx.spamReport.findMany({ where: { id: { in: ids } }, select })).filter(
    ({ open }) => open,
  );
  await removeReports(tx, batch, { in: reports.map(({ id }) => id) });
  await announceRanges(tx, reports);
  return reports.length;
}

async function merge(
  list: Subscription,
  from: ImportBatch,
  into: ImportBatch,
  signal?: AbortSignal,
): Promise<void> {
  for (let more = true; more; await letOthersWrite()) {
    signal?.throwIfAborted();
    more = await transaction(async (tx) => {
      await requireHold(tx, list);
      const rows = await tx.spamReport.findMany({
        where: { importId: from.id },
        select: { id: true },
        take: AT_ONCE,
      });
      await tx.spamReport.updateMany({
        where: { id: { in: rows.map(({ id }) => id) } },
        data: { importId: into.id },
      });
      // `announceBatch` only needs to know whether there can be more than a few.
      const imported = Math.min(FEW + 1, (into.imported += rows.length));
      await tx.importBatch.update({ where: { id: into.id }, data: { imported } });
      if (rows.length === AT_ONCE) return true;
      await tx.activeSum.deleteMany({ where: { siteId: list.siteId, importId: from.id } });
      await tx.importBatch.delete({ where: { id: from.id } });
      return false;
    });
  }
}
