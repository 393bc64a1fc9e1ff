import { networkOfKey } from "@/lib/address";
import { type Appeal, db, type Note } from "@/lib/db";
import type { Auth } from "@/policies";
import { isAllowed } from "../blocklist/lookup";
import { requireSite } from "@/lib/sites/require-site";
import type { Evidence } from "./file-report";
import { findReport } from "./find-report";
import { listReports } from "./list-reports";
import { presentReport, type Report } from "./present";

export interface ReportDetails {
  report: Report;
  endedAt: Date | null;
  evidence: Evidence | null;
  /** Left out for someone who may not read addresses: each would tell which one it is. */
  address?: {
    abuserUrl: string | null;
    /** Whether an allow rule beats this report. */
    allowed: boolean;
    history: Report[];
    notes: Note[];
  };
  appeals: Appeal[];
}

export async function reportDetails(auth: Auth, input: { id: string }): Promise<ReportDetails> {
  const row = await findReport(auth, input);
  const { id: reportId, siteId, abuserId } = row;
  const appeals = await db().appeal.findMany({
    where: { ...auth.scope("appeal.answer"), reportId },
    orderBy: { id: "desc" },
  });
  const details = {
    report: presentReport(auth, row),
    endedAt: row.endedAt,
    evidence: row.evidence as Evidence | null,
    appeals,
  };
  if (!auth.can("spamReport.readAddress", row)) return details;

  const network = networkOfKey(row.rangeKey);
  const [site, history, notes] = await Promise.all([
    requireSite(siteId),
    listReports(auth, { site: siteId, q: row.ip, status: "all", limit: 21 }),
    db().note.findMany({ where: { reportId }, orderBy: { id: "asc" } }),
  ]);
  const address = {
    abuserUrl:
      abuserId && site.abuserUrl ? site.abuserUrl.replaceAll("{id}", encodeURIComponent(abuserId)) : null,
    allowed: isAllowed(siteId, network, Date.now()),
    history: history.data.filter(({ id }) => id !== input.id).slice(0, 20),
    notes,
  };
  return { ...details, address };
}
