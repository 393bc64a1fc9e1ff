import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { settings } from "@/lib/config/settings";
import { type Client, db, transaction } from "@/lib/db";
import { log } from "@/lib/runtime/log";
import { settledReports } from "./settled";

const SLICE = { select: { id: true }, take: 500 } as const;

/** Deletes the reports that ended more than `DOORWARD_REPORT_RETENTION` ago, with their notes and appeals. */
export async function pruneReports(signal?: AbortSignal): Promise<void> {
  const { reportRetention } = settings();
  if (reportRetention === undefined) return;
  const where = {
    open: null,
    endedAt: { lt: new Date(Date.now() - reportRetention) },
    ...(await settledReports()),
    // A cleared entry of a subscribed list is all that keeps the next fetch from blocking it again.
    AND: { OR: [{ status: "expired" }, { importId: null }, { import: { listId: null } }] },
  };
  const count = await inSlices(
    () => db().spamReport.findMany({ where, orderBy: { endedAt: "asc" }, ...SLICE }),
    // Asked again under the lock, since a cleared report may have been restored meanwhile.
    (tx, ids) => tx.spamReport.deleteMany({ where: { ...where, id: { in: ids } } }),
    signal,
  );
  if (count > 0) log().info({ count }, "Deleted ended reports");
}

/** Erases the email of the appeals that came more than `DOORWARD_APPEAL_EMAIL_RETENTION` ago. */
export async function eraseAppealEmails(signal?: AbortSignal): Promise<void> {
  const { appealEmailRetention } = settings();
  if (appealEmailRetention === undefined) return;
  const where = { email: { not: null }, createdAt: { lt: new Date(Date.now() - appealEmailRetention) } };
  await inSlices(
    () => db().appeal.findMany({ where, ...SLICE }),
    (tx, ids) => tx.appeal.updateMany({ where: { id: { in: ids } }, data: { email: null } }),
    signal,
  );
}

/** A few rows at a time, so that other writers get their turn. */
async function inSlices(
  find: () => Promise<{ id: number }[]>,
  write: (tx: Client, ids: number[]) => Promise<{ count: number }>,
  signal?: AbortSignal,
): Promise<number> {
  let count = 0;
  while (!signal?.aborted) {
    const ids = (await find()).map(({ id }) => id);
    if (ids.length === 0) break;
    count += (await transaction((tx) => write(tx, ids))).count;
    await yieldToEventLoop();
  }
  return count;
}
