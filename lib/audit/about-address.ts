import {
  coveringNetworks,
  formatNetwork,
  maskNetwork,
  type Network,
  rangeKey,
  rangeKeyBounds,
} from "@/lib/address";
import { db } from "@/lib/db";
import { listSites } from "@/lib/sites/list-sites";
import type { Auth } from "@/policies";

/** Both keep a query within SQLite's limit on parameters. */
const MOST_TARGETS = 400;
const SITES_AT_ONCE = 200;

/**
 * An event holds only a report's masked address, so events about an address are found through their targets: the
 * reports that touch it, and the allow rules that cover it. Where the caller may not read addresses, it stands for
 * its whole masked network. `partial` says that older reports were left out.
 */
export async function targetsAbout(
  auth: Auth,
  network: Network,
): Promise<{ targets: string[]; partial: boolean }> {
  const sites = (await listSites(auth))
    .map(({ id }) => id)
    .filter((siteId) => auth.can("auditEvent.show", { siteId }));
  const reports: number[] = [];
  const rules: number[] = [];
  const latest = { select: { id: true }, orderBy: { id: "desc" }, take: MOST_TARGETS + 1 } as const;
  const idOf = ({ id }: { id: number }): number => id;

  for (const reads of [true, false]) {
    const asked = reads ? network : maskNetwork(network);
    const { first, last } = rangeKeyBounds(asked);
    const covering = coveringNetworks(asked);
    const group = sites.filter((siteId) => auth.can("auditEvent.readAddress", { siteId }) === reads);
    for (let at = 0; at < group.length; at += SITES_AT_ONCE) {
      const siteId = { in: group.slice(at, at + SITES_AT_ONCE) };
      for (const keys of [{ gt: first, lte: last }, { in: covering.map(rangeKey) }])
        reports.push(
          ...(await db().spamReport.findMany({ where: { siteId, rangeKey: keys }, ...latest })).map(idOf),
        );
      const ip = { in: covering.map(formatNetwork) };
      rules.push(...(await db().allowRule.findMany({ where: { siteId, ip }, ...latest })).map(idOf));
    }
  }
  const targets = [
    ...rules.map((id) => `allowRule:${id}`),
    ...reports.sort((a, b) => b - a).map((id) => `spamReport:${id}`),
  ];
  return { targets: targets.slice(0, MOST_TARGETS), partial: targets.length > MOST_TARGETS };
}
