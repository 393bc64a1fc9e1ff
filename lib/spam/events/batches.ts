// A sender that got no answer sends its batch again. What each batch has counted is kept in the database, so that
// it counts nothing twice, on any instance and after a restart.
import { db, driverSlot, transaction } from "@/lib/db";
import { insertRows } from "@/lib/db/bulk";
import { UnavailableError } from "@/lib/errors";
import { MINUTE } from "@/lib/runtime/job";
import { raiseWarning } from "@/lib/runtime/warnings";

export type Counted = {
  /** Each event's index, with a watch that counted it. */
  attempts: string[];
  counted: number[];
  filed: number;
};

/** A batch that has been under way for this long belonged to a process that died. */
const CUT_OFF_MS = MINUTE;
const KEPT_MS = 7 * 24 * 60 * MINUTE;

const underWay = new Map<string, Promise<Summary>>();

type Summary = { counted: number; filed: number };
type Work = (done: Counted) => Promise<void>;

/** Runs `work` unless the batch is done already, in which case it answers as it did then. */
export function once(id: string | undefined, work: Work): Promise<Summary> {
  if (id === undefined) return run(work, nothing());
  if (!underWay.has(id))
    underWay.set(
      id,
      claimAndRun(id, work).finally(() => underWay.delete(id)),
    );
  return underWay.get(id)!;
}

const nothing = (): Counted => ({ attempts: [], counted: [], filed: 0 });

async function run(work: Work, done: Counted): Promise<Summary> {
  await work(done);
  return { counted: new Set(done.counted).size, filed: done.filed };
}

/** Of batches whose outcome the database did not take: this process knows better than the row does. */
const unsaved = new Map<string, Stored>();

type Stored = { status: "done"; progress: Summary } | { status: "failed"; progress: Counted };

async function claimAndRun(id: string, work: Work): Promise<Summary> {
  const stored = unsaved.get(id) ?? (await claim(id));
  if (stored.status === "done") return stored.progress;
  const save = async (outcome: Stored): Promise<void> => {
    try {
      await driverSlot.get().write((tx) => tx.eventBatch.updateMany({ where: { id }, data: outcome }));
      unsaved.delete(id);
    } catch {
      unsaved.set(id, outcome);
    }
  };
  try {
    const summary = await run(work, stored.progress);
    await save({ status: "done", progress: summary });
    return summary;
  } catch (error) {
    await save(stored);
    throw error;
  }
}

/** Marks the batch as under way, and gives what is known of it. */
function claim(id: string): Promise<Stored> {
  return driverSlot.get().write(async (tx) => {
    const row = await tx.eventBatch.findUnique({ where: { id } });
    if (row?.status === "done") return row as Stored & typeof row;
    if (row?.status === "running") return cutOff(row.startedAt);
    const running = { status: "running", startedAt: new Date() };
    if (row) await tx.eventBatch.updateMany({ where: { id }, data: running });
    else await insertRows(tx, "EventBatch", [{ id, ...running, progress: nothing() }]);
    return { status: "failed", progress: (row?.progress as Counted | undefined) ?? nothing() };
  });
}

/** Nobody knows how far it came. Counting it again could block someone who stayed under the limit. */
function cutOff(startedAt: Date): Stored {
  if (Date.now() - startedAt.getTime() < CUT_OFF_MS)
    throw new UnavailableError("This batch is still being counted. Send it again shortly.");
  raiseWarning({
    part: "event batches",
    message: "Doorward stopped while it counted a batch of events, so some of them may not have counted.",
    advice: "Stop it with SIGTERM, which lets requests finish.",
    lapsesMs: 60 * MINUTE,
  });
  return { status: "done", progress: { counted: 0, filed: 0 } };
}

export async function pruneBatches(): Promise<void> {
  const where = { startedAt: { lt: new Date(Date.now() - KEPT_MS) } };
  if (await db().eventBatch.findFirst({ where }))
    await transaction((tx) => tx.eventBatch.deleteMany({ where }));
}
