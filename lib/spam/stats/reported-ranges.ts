import { db } from "@/lib/db";
import { log } from "@/lib/runtime/log";
import { movePeriod, type Period } from "../reports/periods";
import { TOP } from "./top-lists";

/** Adding up every network of every site would grow with the reports, so each site puts its own top forward. */
const MOST_SITES = 20;

export interface ReportedRange {
  name: string;
  reports: number;
  /** The one with most of them. */
  siteId: string;
}

/** The /24 and /48 networks with the most reports. Give the sites with the most reports first. */
export async function reportedRanges(siteIds: string[], period: Period): Promise<ReportedRange[]> {
  // The overview is wanted most when the database takes no writes, which has a warning of its own.
  await movePeriod(period).catch((error: unknown) =>
    log().warn({ err: error }, "The overview's top networks reach back too far"),
  );
  const sites = siteIds.slice(0, MOST_SITES);
  const tops = await Promise.all(
    sites.map((siteId) =>
      db().networkSum.findMany({
        where: { siteId, period, reports: { gt: 0 } },
        orderBy: [{ reports: "desc" }, { network: "desc" }],
        take: TOP,
      }),
    ),
  );
  const candidates = tops.flat().map(({ network }) => network);
  const rows =
    sites.length < 2
      ? tops.flat()
      : await db().networkSum.findMany({
          where: { siteId: { in: sites }, period, network: { in: candidates } },
        });

  const ranges = new Map<string, ReportedRange>();
  for (const { network: name, siteId, reports } of rows.sort((a, b) => b.reports - a.reports))
    (ranges.get(name) ?? ranges.set(name, { name, siteId, reports: 0 }).get(name)!).reports += reports;
  return [...ranges.values()].sort((a, b) => b.reports - a.reports).slice(0, TOP);
}
