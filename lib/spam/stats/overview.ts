import { z } from "zod";
import * as field from "@/lib/config/fields";
import { db } from "@/lib/db";
import { MINUTE } from "@/lib/runtime/job";
import { siteInput } from "@/lib/sites/list-sites";
import type { Auth } from "@/policies";
import { atlasSlot } from "../places/place";
import { PERIODS } from "../reports/periods";
import { unsettledImports } from "../reports/settled";
import { type ReportedRange, reportedRanges } from "./reported-ranges";
import { isEmpty, narrowed, sitesInView, type View } from "./sites-in-view";
import { minuteOf, type Span, startOfStep } from "./steps";
import { seriesOf, sumsBy, totalOf, type Totals } from "./sums";
import { TOP, type Top, topList } from "./top-lists";

export const OVERVIEW_PERIODS = {
  "1h": { steps: 60, stepMs: MINUTE, readBy: "minute" },
  "24h": { ...PERIODS["24h"], readBy: "hour" },
  "7d": { ...PERIODS["7d"], readBy: "hour" },
  "30d": { ...PERIODS["30d"], readBy: "day" },
} as const;

export type OverviewPeriod = keyof typeof OVERVIEW_PERIODS;

export const overviewInput = siteInput.extend({
  period: field.optional(z.enum(["1h", "24h", "7d", "30d"], "must be 1h, 24h, 7d or 30d")),
});

export interface Overview {
  active: number;
  totals: Totals;
  /** In steps that begin on whole minutes, hours or days of UTC. The last step is the one under way. */
  series: (Totals & { start: number })[];
  sites: (Totals & { siteId: string })[];
  watches: (Totals & { siteId: string; name: string })[];
  /** Like a report's evidence, only from the sites on which the caller may read addresses. Null with no such site. */
  paths: Top[] | null;
  /** Null without `DOORWARD_GEOIP_DB`. */
  countries: Top[] | null;
  networks: Top[];
  /** Null for the last hour, which has no such sums. */
  ranges: ReportedRange[] | null;
}

/** It reads sums alone, so its time does not grow with the reports or the traffic. */
export async function overviewOf(auth: Auth, view: View, period: OverviewPeriod): Promise<Overview> {
  const sites = await sitesInView(auth, view);
  const { steps, stepMs, readBy } = OVERVIEW_PERIODS[period];
  const length = stepMs / MINUTE;
  const to = startOfStep(minuteOf(Date.now()), length) + length;
  const span: Span = { step: readBy, from: to - steps * length, to };

  const series = seriesOf(await sumsBy(["start"], sites, span), span, length);
  const byWatch = await sumsBy(["siteId", "watch"], sites, span);
  const bySite = new Map<string, Totals>();
  for (const sum of byWatch) bySite.set(sum.siteId, totalOf([sum, bySite.get(sum.siteId) ?? totalOf([])]));
  const busiest = (first: keyof Totals, second: keyof Totals): Overview["sites"] =>
    [...bySite]
      .map(([siteId, totals]) => ({ siteId, ...totals }))
      .sort((a, b) => b[first] - a[first] || b[second] - a[second]);

  const { _sum: active } = await db().activeSum.aggregate({
    where: { ...sites, importId: { notIn: await unsettledImports() } },
    _sum: { reports: true },
  });
  const revealing = narrowed(auth, view, "spamReport.readAddress");
  const reported = view.siteId ? [view.siteId] : busiest("reports", "attempts").map(({ siteId }) => siteId);
  return {
    active: active.reports ?? 0,
    totals: totalOf(series),
    series: series.map(({ start, ...totals }) => ({ start: start * MINUTE, ...totals })),
    sites: busiest("requests", "attempts").slice(0, TOP),
    watches: byWatch
      .filter(({ watch }) => watch !== "")
      .sort((a, b) => b.reports - a.reports || b.attempts - a.attempts || (a.watch < b.watch ? -1 : 1))
      .slice(0, TOP)
      .map((sum) => ({ siteId: sum.siteId, name: sum.watch, ...totalOf([sum]) })),
    paths: isEmpty(revealing) ? null : await topList("path", revealing, span),
    countries: atlasSlot.peek() ? await topList("country", sites, span) : null,
    networks: await topList("network", sites, span),
    ranges: period === "1h" ? null : await reportedRanges(reported, period),
  };
}
