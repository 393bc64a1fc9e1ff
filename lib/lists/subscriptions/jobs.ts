import { db } from "@/lib/db";
import { isDoorwardError } from "@/lib/errors";
import { type Job, SECOND } from "@/lib/runtime/job";
import { systemAuth } from "@/policies";
import { unheld, withHold } from "./hold";
import { syncHeld } from "./sync-list";

/** Fetches each list that is due, unless another instance is first. */
export async function syncDueLists(signal: AbortSignal): Promise<void> {
  const due = { dueAt: { lte: new Date() } };
  const lists = await db().subscription.findMany({
    where: { ...due, ...unheld() },
    orderBy: { dueAt: "asc" },
    select: { id: true },
  });
  for (const { id } of lists) {
    if (signal.aborted) return;
    await withHold({ id, ...due }, (list) => syncHeld(systemAuth("schedule"), list, { signal })).catch(
      (error: unknown) => {
        // A list's own failure has become its warning.
        if (!isDoorwardError(error) && !signal.aborted) throw error;
      },
    );
  }
}

export const subscriptionJobs: Job[] = [{ name: "fetch lists", everyMs: SECOND, run: syncDueLists }];
