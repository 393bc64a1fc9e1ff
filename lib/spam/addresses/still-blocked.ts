import { networkOfKey } from "@/lib/address";
import { db, type SpamReport } from "@/lib/db";
import type { Auth } from "@/policies";
import { referenceOf } from "../blocklist/lookup";
import { clearReports } from "../reports/clear-reports";
import { findEveryReport } from "../reports/find-report";
import { standingOf } from "./standing";
import { visitorOf } from "./visitor";

/** An address or a range whose report has ended, and which another report blocks. */
export interface StillBlocked {
  site: string;
  /** Masked for someone who may not read addresses. */
  ip: string;
  /** Such as `R-3 on 203.0.113.0/24`. */
  by: string[];
  /** Whether it is one visitor, whom the caller may let in. */
  mayLetIn: boolean;
}

export interface Cleared {
  /** The ids of the reports that were still active. */
  cleared: string[];
  stillBlocked: StillBlocked[];
}

export async function clearAndCheck(auth: Auth, input: { ids: string[] }): Promise<Cleared> {
  const cleared = await clearReports(auth, input);
  return { cleared, stillBlocked: await stillBlocked(auth, await findEveryReport(auth, input)) };
}

export async function stillBlocked(auth: Auth, reports: SpamReport[]): Promise<StillBlocked[]> {
  const found: StillBlocked[] = [];
  for (const report of new Map(reports.map((one) => [`${one.siteId} ${one.rangeKey}`, one])).values()) {
    const network = networkOfKey(report.rangeKey);
    const { blocking } = await standingOf(db(), report.siteId, network);
    if (blocking.length === 0) continue;
    const reads = auth.can("spamReport.readAddress", report);
    found.push({
      site: report.siteId,
      ip: reads ? report.ip : report.maskedIp,
      // Which other report it is would narrow the address down.
      by: reads ? blocking.map(({ id, ip }) => `${referenceOf(id)} on ${ip}`) : ["another report"],
      mayLetIn: reads && visitorOf(network) !== null && auth.can("spamReport.clear", report),
    });
  }
  return found;
}
