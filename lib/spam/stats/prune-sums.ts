import { setTimeout as sleep } from "node:timers/promises";
import { type Client, db, transaction } from "@/lib/db";
import { minuteOf, STEPS } from "./steps";

/** Of one site, kind and step. */
export const TOPS_KEPT = 50;
/** A row that still grows may yet overtake the others, so it is judged only after this many minutes of rest. */
const REST = 10;
const PAUSE_MS = 25;

/** Deletes what no period reaches any more, and cuts each top list to its head. It writes only where there is work. */
export async function pruneSums(signal?: AbortSignal): Promise<void> {
  const now = minuteOf(Date.now());
  /** Short transactions with pauses, so that a backlog does not keep the write lock busy. */
  async function each<T>(
    find: () => Promise<T | null>,
    drop: (tx: Client, found: T) => Promise<unknown>,
  ): Promise<void> {
    while (!signal?.aborted) {
      const found = await find();
      if (found === null) return;
      await transaction((tx) => drop(tx, found));
      await sleep(PAUSE_MS);
    }
  }

  const select = { step: true, start: true } as const;
  for (const { length: step, kept, topsKept } of Object.values(STEPS)) {
    await each(
      () => db().trafficSum.findFirst({ where: { step, start: { lt: now - kept } }, select }),
      (tx, where) => tx.trafficSum.deleteMany({ where }),
    );
    await each(
      () => db().topSum.findFirst({ where: { step, start: { lt: now - topsKept } }, select }),
      (tx, where) => tx.topSum.deleteMany({ where }),
    );
  }
  await each(
    () =>
      db().minuteSum.findFirst({
        where: { minute: { lt: now - STEPS.minute.kept } },
        orderBy: { minute: "asc" },
      }),
    (tx, { minute }) =>
      tx.minuteSum.deleteMany({ where: { minute: { lt: Math.min(minute + 600, now - STEPS.minute.kept) } } }),
  );
  const ended = { where: { expiresAt: { lt: Date.now() } } };
  await each(
    () => db().nearLimit.findFirst(ended),
    (tx) => tx.nearLimit.deleteMany(ended),
  );
  await each(
    () =>
      db().topSum.findFirst({
        where: { grewAt: { lt: now - REST } },
        orderBy: { grewAt: "asc" },
        select: { ...select, siteId: true },
      }),
    (tx, list) => cutToHead(tx, list, now - REST),
  );
}

async function cutToHead(
  tx: Client,
  { siteId, step, start }: { siteId: string; step: number; start: number },
  restedSince: number,
): Promise<void> {
  await tx.$executeRaw`
    DELETE FROM "TopSum" WHERE "siteId" = ${siteId} AND "step" = ${step} AND "start" = ${start}
    AND coalesce("grewAt", 0) < ${restedSince} AND ("kind", "name") IN (
      SELECT "kind", "name" FROM (
        SELECT "kind", "name", row_number() OVER (PARTITION BY "kind" ORDER BY "refusals" + "attempts" DESC, "name") AS "place"
        FROM "TopSum" WHERE "siteId" = ${siteId} AND "step" = ${step} AND "start" = ${start}
      ) AS "ranked" WHERE "place" > ${TOPS_KEPT})`;
  await tx.topSum.updateMany({
    where: { siteId, step, start, grewAt: { lt: restedSince } },
    data: { grewAt: null },
  });
}
