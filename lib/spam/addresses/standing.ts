import { coveringNetworks, formatNetwork, type Network, rangeKey, rangeKeyBounds } from "@/lib/address";
import type { AllowRule, Client, Pass, SpamReport } from "@/lib/db";
import { settledReports } from "../reports/settled";
import { statusOf, unexpired } from "../reports/status";

/** What is in force for the whole of an address or a range on one site. */
export interface Standing {
  /** The active reports, the one that ends last first. Those of a watch that only observes are among them. */
  reports: SpamReport[];
  allowRules: AllowRule[];
  passes: Pass[];
  /** The reports that neither an allow rule nor a pass lifts. With none, it is not blocked. */
  blocking: SpamReport[];
}

/** The gate's answer with its reasons. It reads the database, so it holds in a transaction and in a command. */
export async function standingOf(client: Client, siteId: string, target: Network): Promise<Standing> {
  const around = coveringNetworks(target);
  const where = { siteId, rangeKey: { in: around.map(rangeKey) } };
  const open = await client.spamReport.findMany({
    where: { ...where, open: true, ...(await settledReports(client)) },
  });
  const reports = open.filter((report) => statusOf(report) === "active").sort(lastToEndFirst);
  const allowRules = await client.allowRule.findMany({
    where: { siteId, ip: { in: around.map(formatNetwork) }, ...unexpired() },
  });
  const passes = (await client.pass.findMany({ where, orderBy: { id: "asc" } })).filter(({ reportId }) =>
    reports.some(({ id }) => id === reportId),
  );
  const blocks = ({ id, enforced }: SpamReport): boolean =>
    enforced && allowRules.length === 0 && !passes.some(({ reportId }) => reportId === id);
  return { reports, allowRules, passes, blocking: reports.filter(blocks) };
}

/** In a tie the narrowest, as at the gate. */
function lastToEndFirst(a: SpamReport, b: SpamReport): number {
  const endOf = ({ expiresAt }: SpamReport): number => expiresAt?.getTime() ?? Number.MAX_SAFE_INTEGER;
  return endOf(b) - endOf(a) || Number(b.rangeKey > a.rangeKey) - Number(b.rangeKey < a.rangeKey);
}

/** The condition on a range key for all that lies in a range, itself included. */
export function keysIn(range: Network): { gte: string; lte: string } {
  const { first, last } = rangeKeyBounds(range);
  return { gte: first, lte: last };
}
