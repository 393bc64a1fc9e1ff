import {
  coveringNetworks,
  maskNetwork,
  type Network,
  parseAddress,
  parseNetwork,
  rangeKey,
  rangeKeyBounds,
} from "@/lib/address";
import { containsText, db, type Prisma } from "@/lib/db";

type Where = Prisma.SpamReportWhereInput;

const FEW = 400;

/** The id in a reference such as `R-12`, also with the dash or the full stop that a mail program makes of it. */
export function idInReference(text: string): number | undefined {
  const digits = /^R\p{Pd}([1-9]\d{0,8})\.?$/iu.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/**
 * What a search box's text matches. For someone who may not read addresses it depends on nothing hidden:
 * an address stands for its whole masked network, and text is not looked for in `ip` or `abuserId`.
 */
export async function searchFilter(siteId: string, text: string, readsAddresses: boolean): Promise<Where> {
  const network = parseNetwork(text) ?? parseAddress(text);
  if (network) return touching(siteId, readsAddresses ? network : maskNetwork(network));
  const id = idInReference(text);
  if (id) return { id };
  const fields = ["reason", "watch", "maskedIp", ...(readsAddresses ? ["ip", "abuserId"] : [])];
  return { OR: fields.map((name) => ({ [name]: containsText(text) })) };
}

/**
 * The site's reports that lie inside a network or cover it. A few are looked up first and named by id: asked
 * for them in order of time, the database would go through the whole site in that order.
 */
async function touching(siteId: string, network: Network): Promise<Where> {
  const { first, last } = rangeKeyBounds(network);
  const wider = coveringNetworks(network).filter(({ prefix }) => prefix < network.prefix);
  const stretches: Where[] = [
    { rangeKey: { gte: first, lte: last } },
    { rangeKey: { in: wider.map(rangeKey) } },
  ];
  const found = await Promise.all(
    stretches.map((stretch) =>
      db().spamReport.findMany({ where: { siteId, ...stretch }, select: { id: true }, take: FEW }),
    ),
  );
  const ids = found.flat().map(({ id }) => id);
  return ids.length < FEW ? { id: { in: ids } } : { OR: stretches };
}
