// Triggers add each report to the sums of its network, one for each period. A network's rank cannot be read from
// hourly sums without reading all of them, so a period has running sums, from which reports leave as it moves on.
import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { type Client, db, transaction } from "@/lib/db";

export const HOUR = 3_600_000;
const AT_ONCE = 2000;

export const PERIODS = {
  "24h": { steps: 24, stepMs: HOUR },
  "7d": { steps: 28, stepMs: 6 * HOUR },
  "30d": { steps: 30, stepMs: 24 * HOUR },
};

export type Period = keyof typeof PERIODS;

/** Steps begin on whole hours or days of UTC, and the last is the one under way. */
export function startOf(period: Period): number {
  const { steps, stepMs } = PERIODS[period];
  return (Math.floor(Date.now() / stepMs) - steps + 1) * stepMs;
}

export async function movePeriods(signal?: AbortSignal): Promise<void> {
  for (const period of Object.keys(PERIODS) as Period[]) await movePeriod(period, signal);
}

/** Brings a period's sums up to the present, in short transactions. */
export async function movePeriod(period: Period, signal?: AbortSignal): Promise<void> {
  const target = new Date(startOf(period));
  while (!signal?.aborted && (await storedStart(db(), period)).getTime() !== target.getTime()) {
    await transaction((tx) => moveTowards(tx, period, target));
    await yieldToEventLoop();
  }
}

async function storedStart(client: Client, name: Period): Promise<Date> {
  return (await client.sumPeriod.findUniqueOrThrow({ where: { name } })).start;
}

async function moveTowards(tx: Client, period: Period, target: Date): Promise<void> {
  const old = await storedStart(tx, period);
  const last = await tx.spamReport.findFirst({
    where: { importId: null, createdAt: { gte: old, lt: target } },
    orderBy: [{ importId: "asc" }, { createdAt: "asc" }],
    select: { createdAt: true },
    skip: AT_ONCE,
  });
  const start = last ? new Date(last.createdAt.getTime() + 1) : target;
  // A period moves back when the clock does.
  const [from, to, step] = old < start ? [old, start, -1] : [start, old, 1];
  await tx.$executeRaw`
    INSERT INTO "NetworkSum" ("siteId", "period", "network", "reports")
    SELECT "siteId", CAST(${period} AS TEXT), "maskedIp", CAST(${step} AS INTEGER) * count(*) FROM "SpamReport"
    WHERE "importId" IS NULL AND "createdAt" >= ${from} AND "createdAt" < ${to} GROUP BY "siteId", "maskedIp"
    ON CONFLICT ("siteId", "period", "network") DO UPDATE SET "reports" = "NetworkSum"."reports" + excluded."reports"`;
  await tx.$executeRaw`
    DELETE FROM "NetworkSum" WHERE "siteId" IN (SELECT "id" FROM "Site") AND "period" = ${period} AND "reports" = 0`;
  await tx.sumPeriod.update({ where: { name: period }, data: { start } });
}
