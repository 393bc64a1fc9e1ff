import { formatNetwork, maskNetwork, type Network, rangeKey } from "@/lib/address";
import type { AuditEntry } from "@/lib/audit/record";
import type { Client, Prisma, SpamReport } from "@/lib/db";
import { unsettledImports } from "./settled";
import { endedAs, statusOf } from "./status";

export function addressColumns(network: Network): Pick<SpamReport, "ip" | "maskedIp" | "rangeKey"> {
  return {
    ip: formatNetwork(network),
    maskedIp: formatNetwork(maskNetwork(network)),
    rangeKey: rangeKey(network),
  };
}

/**
 * The one active report of a site, watch and range. One whose time is up is ended here, to make room. So is the
 * row of an import that is under way, since a block that joined it could be taken back with it.
 */
export async function activeReport(
  tx: Client,
  key: Pick<SpamReport, "siteId" | "watch" | "rangeKey">,
): Promise<SpamReport | null> {
  const { siteId, watch, rangeKey } = key;
  const report = await tx.spamReport.findFirst({ where: { siteId, watch, rangeKey, open: true } });
  if (!report) return null;
  const hidden = report.importId !== null && (await unsettledImports(tx)).includes(report.importId);
  if (!hidden && statusOf(report) === "active") return report;
  await tx.spamReport.update({ where: { id: report.id }, data: endedAs("expired") });
  return null;
}

export function reportEvent(
  verb: string,
  report: Pick<SpamReport, "id" | "siteId" | "maskedIp" | "watch">,
  details: Prisma.InputJsonObject = {},
): AuditEntry {
  return {
    action: `spamReport.${verb}`,
    siteId: report.siteId,
    target: `spamReport:${report.id}`,
    details: { maskedIp: report.maskedIp, watch: report.watch, ...details },
  };
}
