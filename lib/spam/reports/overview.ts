import { z } from "zod";
import * as field from "@/lib/config/fields";
import { db } from "@/lib/db";
import type { Auth } from "@/policies";
import { siteInput } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";
import { settledReports } from "./settled";

const HOUR = 3_600_000;
const TOP = 6;

export const PERIODS = {
  "24h": { steps: 24, stepMs: HOUR },
  "7d": { steps: 28, stepMs: 6 * HOUR },
  "30d": { steps: 30, stepMs: 24 * HOUR },
};

export type Period = keyof typeof PERIODS;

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
  const first = (Math.floor(Date.now() / stepMs) - steps + 1) * stepMs;
  const visible = { ...auth.scope("spamReport.show"), siteId };
  const filed = { ...visible, importId: null };

  const series = [];
  for (let start = first; series.length < steps; start += stepMs) {
    const createdAt = { gte: new Date(start), lt: new Date(start + stepMs) };
    series.push({ start, reports: await db().spamReport.count({ where: { ...filed, createdAt } }) });
  }
  const top = async (column: "maskedIp" | "watch"): Promise<Ranked[]> => {
    const groups = await db().spamReport.groupBy({
      by: [column],
      where: { ...filed, createdAt: { gte: new Date(first) } },
      _count: { id: true },
      orderBy: { _count: { id: "desc" } },
      take: TOP,
    });
    return groups.map((group) => ({ name: group[column], reports: group._count.id }));
  };
  const active = await db().spamReport.count({
    where: { ...visible, ...(await settledReports()), status: "active" },
  });
  return { active, series, networks: await top("maskedIp"), watches: await top("watch") };
}
