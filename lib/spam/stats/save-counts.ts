import { formatNetwork } from "@/lib/address";
import { type Client, transaction } from "@/lib/db";
import { deleteUnder } from "@/lib/db/bulk";
import { addToRows, replaceOlderRows } from "@/lib/db/upsert";
import { withDeadline } from "@/lib/errors/deadline";
import { SECOND } from "@/lib/runtime/job";
import { log } from "@/lib/runtime/log";
import { hasWarning } from "@/lib/runtime/warnings";
import { rulebookSlot } from "../blocklist/rulebook";
import { CLOSEST_KEPT } from "./closest";
import { type SiteCounts, takeCounts } from "./counters";
import { minuteOf, startOfStep, STEPS } from "./steps";
import { topAdditions } from "./tops";

/** What the database did not take. Until it does, newer counts stay in the front, where their size is bounded. */
let unsaved: SiteCounts[] | undefined;

/** Adds this instance's counts to the sums of all. */
export async function saveCounts(): Promise<void> {
  if (unsaved) await save(unsaved);
  // Each site once, however fast the first ones fill again.
  for (let due = Infinity; due > 0;) {
    const { taken, left } = await takeCounts();
    due = Math.min(due - taken.length, left);
    if (taken.length > 0) await save(taken);
  }
}

/** For a server that stops, which a database that is down must not hold up. */
export async function saveLastCounts(): Promise<void> {
  if (hasWarning("database")) return;
  await withDeadline(saveCounts(), 2 * SECOND, "The database").catch((err: unknown) =>
    log().warn({ err }, "The overview's last counts were not saved"),
  );
}

async function save(sites: SiteCounts[]): Promise<void> {
  unsaved = sites;
  // A site may have been deleted since.
  await addToSums(sites.filter(({ siteId }) => rulebookSlot.get().has(siteId)));
  unsaved = undefined;
}

export async function addToSums(sites: SiteCounts[]): Promise<void> {
  const grewAt = minuteOf(Date.now());
  const traffic = sites.flatMap(({ siteId, rows }) => inEachStep(rows, { siteId }));
  const tops = sites.flatMap((site) => inEachStep(topAdditions(site), { siteId: site.siteId, grewAt }));
  await transaction(async (tx) => {
    await addToRows(tx, "TrafficSum", traffic, {
      key: ["step", "start", "siteId", "watch"],
      sums: ["requests", "refusals", "attempts"],
    });
    await addToRows(tx, "TopSum", tops, {
      key: ["siteId", "step", "start", "kind", "name"],
      sums: ["refusals", "attempts"],
    });
    for (const site of sites) await saveClosest(tx, site);
  });
}

function inEachStep<Row extends { minute: number }, More>(
  rows: Row[],
  more: More,
): (Omit<Row, "minute"> & More & { step: number; start: number })[] {
  return rows.flatMap(({ minute, ...row }) =>
    Object.values(STEPS).map(({ length }) => ({
      ...row,
      ...more,
      step: length,
      start: startOfStep(minute, length),
    })),
  );
}

async function saveClosest(tx: Client, { siteId, closest, crossed }: SiteCounts): Promise<void> {
  await deleteUnder(tx, "NearLimit", crossed);
  if (closest.size === 0) return;
  const rows = [...closest].map(([key, { network, ...count }]) => ({
    key,
    siteId,
    ip: formatNetwork(network),
    ...count,
  }));
  await replaceOlderRows(tx, "NearLimit", rows, { key: ["key"], time: "at" });
  await tx.$executeRaw`
    DELETE FROM "NearLimit" WHERE "siteId" = ${siteId} AND "key" NOT IN (
      SELECT "key" FROM "NearLimit" WHERE "siteId" = ${siteId} AND "expiresAt" > ${Date.now()}
      ORDER BY "share" DESC, "at" DESC LIMIT ${CLOSEST_KEPT})`;
}
