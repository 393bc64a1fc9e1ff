import { maskNetwork, networkOfKey } from "@/lib/address";
import { db } from "@/lib/db";
import type { Auth } from "@/policies";
import { isAllowed } from "../blocklist/lookup";
import type { Report } from "./present";

export interface ShownReport extends Report {
  /** It is active, but an allow rule lets all of its addresses in. */
  allowed?: boolean;
}

/** Marks the reports that an allow rule beats, among some that the caller has been given. */
export async function withAllowed(auth: Auth, reports: Report[]): Promise<ShownReport[]> {
  const ids = reports.filter(({ status }) => status === "active").map(({ id }) => Number(id));
  const rows = await db().spamReport.findMany({
    where: { id: { in: ids } },
    select: { id: true, siteId: true, rangeKey: true },
  });
  const allowed = rows.filter(({ siteId, rangeKey }) => {
    const network = networkOfKey(rangeKey);
    // Whoever writes allow rules could otherwise try addresses until the mark gave a hidden one away.
    const masked =
      !auth.can("spamReport.readAddress", { siteId }) && auth.can("allowRule.manage", { siteId });
    return isAllowed(siteId, masked ? maskNetwork(network) : network, Date.now());
  });
  const marked = new Set(allowed.map(({ id }) => String(id)));
  return reports.map((report) => ({ ...report, allowed: marked.has(report.id) }));
}
