import { z } from "zod";
import { idCursor } from "@/lib/config/cursors";
import * as field from "@/lib/config/fields";
import { MINUTE } from "@/lib/runtime/job";
import { db, transaction, type Veto, type Watch } from "@/lib/db";
import { type Page, readPage } from "@/lib/db/paging";
import type { Auth } from "@/policies";

const DAY = 24 * 60 * MINUTE;
const KEPT_MS = 30 * DAY;
const PAGE = 25;
const PRUNED_AT_ONCE = 5000;

export const vetoesInput = z.object({
  failed: field.optional(field.flag),
  ...idCursor.shape,
});

export type VetoPage = Page<Veto, number>;

export interface ConditionFailure {
  watch: string;
  condition: string;
  count: number;
  lastAt: Date;
}

/** Newest first. */
export async function listVetoes(
  auth: Auth,
  { siteId, name }: Pick<Watch, "siteId" | "name">,
  { failed, cursor }: z.output<typeof vetoesInput> = {},
): Promise<VetoPage> {
  const read = (take: number): Promise<Veto[]> =>
    db().veto.findMany({
      where: {
        ...auth.scope("veto.show"),
        siteId,
        watch: name,
        ...(failed && { failed }),
        ...(cursor !== undefined && { id: { lt: cursor } }),
      },
      orderBy: { id: "desc" },
      take,
    });
  return readPage(read, ({ id }) => id, PAGE);
}

/** The conditions that failed in the last day. It holds no address or reason, so managing watches is enough. */
export async function recentFailures(
  auth: Auth,
  { siteId }: { siteId: string },
): Promise<ConditionFailure[]> {
  await auth.authorize("watch.manage", { siteId });
  const groups = await db().veto.groupBy({
    by: ["watch", "condition"],
    where: { siteId, failed: true, createdAt: { gt: new Date(Date.now() - DAY) } },
    _count: true,
    _max: { createdAt: true },
    orderBy: [{ watch: "asc" }, { condition: "asc" }],
  });
  return groups.map(({ _count, _max, ...names }) => ({ ...names, count: _count, lastAt: _max.createdAt! }));
}

/** In batches, so that the write lock is never held for long. */
export async function pruneVetoes(stop: AbortSignal): Promise<void> {
  const old = { createdAt: { lt: new Date(Date.now() - KEPT_MS) } };
  while (!stop.aborted) {
    const oldest = await db().veto.findFirst({ where: old, orderBy: { createdAt: "asc" } });
    if (!oldest) return;
    const id = { gte: oldest.id, lt: oldest.id + PRUNED_AT_ONCE };
    await transaction((tx) => tx.veto.deleteMany({ where: { ...old, id } }));
  }
}
