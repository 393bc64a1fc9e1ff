import { z } from "zod";
import * as field from "@/lib/config/fields";
import { db } from "@/lib/db";
import { log } from "@/lib/runtime/log";
import type { Auth } from "@/policies";
import { siteInput } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";
import { HOUR, movePeriod, type Period, PERIODS, startOf } from "./periods";
import { unsettledImports } from "./settled";

const TOP = 6;

export const overviewInput = siteInput.extend({
  period: field.optional(z.enum(["24h", "7d", "30d"], "must be 24h, 7d or 30d")),
});

export interface Ranked {
  name: string;
  reports: number;
}

export interface Overview {
  active: number;
  /** In steps that begin on whole hours or days of UTC. The last step is the one under way. */
  series: { start: number; reports: number }[];
  networks: Ranked[];
  watches: Ranked[];
}

/** All but `active` leave imports out: one list of a million would flatten everything else. */
export async function overviewOf(auth: Auth, site: { siteId: string }, period: Period): Promise<Overview> {
  const { siteId } = await auth.authorize("spamReport.show", site);
  await requireSite(siteId);
  const { steps, stepMs } = PERIODS[period];
  const first = startOf(period);
  const hours = { where: { siteId, hour: { gte: first / HOUR } }, _sum: { reports: true } } as const;

  const series = Array.from({ length: steps }, (_, step) => ({ start: first + step * stepMs, reports: 0 }));
  for (const { hour, _sum } of await db().hourSum.groupBy({ by: ["hour"], ...hours })) {
    const step = series[Math.floor((hour * HOUR - first) / stepMs)];
    if (step) step.reports += _sum.reports ?? 0;
  }
  const watches = await db().hourSum.groupBy({
    by: ["watch"],
    ...hours,
    orderBy: [{ _sum: { reports: "desc" } }, { watch: "asc" }],
    take: TOP,
  });
  const { _sum: active } = await db().activeSum.aggregate({
    where: { siteId, importId: { notIn: await unsettledImports() } },
    _sum: { reports: true },
  });
  return {
    active: active.reports ?? 0,
    series,
    networks: await topNetworks(siteId, period),
    watches: watches.flatMap(({ watch, _sum: { reports } }) => (reports ? [{ name: watch, reports }] : [])),
  };
}

async function topNetworks(siteId: string, period: Period): Promise<Ranked[]> {
  // The overview is wanted most when the database takes no writes, which has a warning of its own.
  await movePeriod(period).catch((error: unknown) =>
    log().warn({ err: error }, "The overview's top networks reach back too far"),
  );
  const sums = await db().networkSum.findMany({
    where: { siteId, period, reports: { gt: 0 } },
    orderBy: [{ reports: "desc" }, { network: "desc" }],
    take: TOP,
  });
  return sums.map(({ network, reports }) => ({ name: network, reports }));
}
