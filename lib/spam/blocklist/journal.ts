// The journal tells firewalls and bouncers where to look again. An entry names ranges and never their state, so it
// does no harm to read one twice. Entries commit in the order of their ids, as changes do.
import { coveringNetworks, type Network, networkOfKey, parseNetwork, rangeKey } from "@/lib/address";
import { announce, type BlockChange, type Client, type SpamReport } from "@/lib/db";
import { insertRows } from "@/lib/db/bulk";
import { Holes, piecesAround, piecesOf } from "./holes";

export interface ReportedRange extends Pick<SpamReport, "siteId" | "rangeKey"> {
  enforced?: boolean;
  /** When the report was to end, if that is what changed. */
  formerEnd?: number | null;
}

export async function journalRanges(tx: Client, reports: ReportedRange[]): Promise<void> {
  const entries = new Map<string, Omit<BlockChange, "id" | "hole" | "fromReport">>();
  for (const { siteId, rangeKey: key, enforced, formerEnd } of reports) {
    if (enforced === false) continue;
    const name = `${siteId} ${formerEnd}`;
    const entry = entries.get(name);
    if (entry) entry.ranges += ` ${key}`;
    else
      entries.set(name, {
        siteId,
        ranges: key,
        formerEnd: formerEnd ? new Date(formerEnd) : null,
        createdAt: new Date(),
      });
  }
  await insertRows(tx, "BlockChange", [...entries.values()]);
}

/** For an import with too many reports to name. */
export async function journalImport(tx: Client, siteId: string, importId: number): Promise<void> {
  const first = await tx.spamReport.findFirst({ where: { importId }, orderBy: { id: "asc" } });
  if (first) await tx.blockChange.create({ data: { siteId, ranges: "", fromReport: first.id } });
}

/** For a hole that was opened or closed. Ended reports count, since a reader may still hold their pieces. */
export async function journalHole(
  tx: Client,
  siteId: string,
  hole: Network,
  { isPass = false } = {},
): Promise<void> {
  const around = await tx.spamReport.findMany({
    where: { siteId, rangeKey: { in: coveringNetworks(hole).map(rangeKey) }, enforced: true },
    select: { rangeKey: true },
  });
  const reported = [...new Set(around.map((report) => report.rangeKey))];
  const widest = Math.min(hole.prefix, ...reported.map((key) => networkOfKey(key).prefix));
  const pieces = [...piecesAround(hole, widest), ...(isPass ? [hole] : [])];
  const ranges = [...reported, ...pieces.map(rangeKey)].join(" ");
  await tx.blockChange.create({ data: { siteId, ranges, hole: rangeKey(hole) } });
}

/** For reports that are about to be deleted. It names their pieces too, which `journalHole` cannot find afterwards. */
export async function journalDeletion(
  tx: Client,
  siteId: string,
  reports: Pick<SpamReport, "rangeKey">[],
): Promise<void> {
  if (reports.length === 0) return;
  const holes = new Holes();
  for (const { id, ip } of await tx.allowRule.findMany({ where: { siteId }, select: { id: true, ip: true } }))
    holes.addAllowRule(parseNetwork(ip)!, id, Infinity);
  for (const pass of await tx.pass.findMany({ where: { siteId }, select: { rangeKey: true } }))
    holes.addPass(pass.rangeKey, null);
  const keys = new Set(reports.map((report) => report.rangeKey));
  for (const range of [...keys].map(networkOfKey))
    for (const piece of piecesOf(range, holes, 0)) keys.add(rangeKey(piece));
  await tx.blockChange.create({ data: { siteId, ranges: [...keys].join(" ") } });
  await announce(tx, "journal");
}

/** Journals the holes that have closed by themselves in this span of time. */
export async function journalLapses(tx: Client, siteId: string, after: Date, upTo: Date): Promise<void> {
  const rules = await tx.allowRule.findMany({ where: { siteId, expiresAt: { gt: after, lte: upTo } } });
  for (const { ip } of rules) await journalHole(tx, siteId, parseNetwork(ip)!);
}
