import { expect } from "vitest";
import { db } from "@/lib/db";
import { OVERVIEW_PERIODS, overviewOf, type OverviewPeriod } from "@/lib/spam/stats/overview";
import { settledReports } from "@/lib/spam/reports/settled";
import { operator } from "../../support/in-process";

/** Compares a site's overview with a count of its reports. */
export async function expectRightSums(siteId: string) {
  const rows = await db().spamReport.findMany({ where: { siteId, ...(await settledReports()) } });
  for (const [period, { stepMs }] of Object.entries(OVERVIEW_PERIODS)) {
    const { active, series, ranges, watches } = await overviewOf(
      operator,
      { siteId },
      period as OverviewPeriod,
    );
    const since = (start: number) =>
      rows.filter(({ importId, createdAt }) => importId === null && createdAt.getTime() >= start);
    expect(active).toBe(rows.filter(({ status }) => status === "active").length);
    for (const { start, reports } of series)
      expect(reports).toBe(since(start).length - since(start + stepMs).length);
    for (const [ranking, column] of [
      [ranges, "maskedIp"],
      [watches.filter(({ reports }) => reports > 0), "watch"],
    ] as const) {
      if (ranking === null) continue;
      const counts = new Map<string, number>();
      // After the clock has been set back, only the running sums of the ranges hold what lies ahead.
      const ahead = column === "watch" ? since(series.at(-1)!.start + stepMs) : [];
      for (const row of since(series[0]!.start).filter((one) => !ahead.includes(one)))
        counts.set(row[column], (counts.get(row[column]) ?? 0) + 1);
      expect(ranking.map(({ reports }) => reports)).toEqual(
        [...counts.values()].sort((a, b) => b - a).slice(0, 6),
      );
      for (const { name, reports } of ranking) expect(reports).toBe(counts.get(name));
    }
  }
}
