import { parseNetwork, rangeKeyBounds } from "@/lib/address";
import { db } from "@/lib/db";
import type { Warning } from "@/lib/runtime/warnings";

/** Not parsed from its own text, which would give all of IPv4. */
const NAT64 = rangeKeyBounds({ ...parseNetwork("64:ff9b::/64")!, prefix: 96 });

/** A NAT64 visitor is its IPv4 address, so a report that release 0.1.0 filed on the IPv6 form covers nobody. */
export async function nat64Warnings(): Promise<Warning[]> {
  const some = { open: true, rangeKey: { gte: NAT64.first, lte: NAT64.last } };
  const site = await db().site.findFirst({ where: { reports: { some } }, select: { id: true } });
  if (!site) return [];
  const message = `The site "${site.id}" has reports inside 64:ff9b::/96, which block nobody: a visitor behind NAT64 is known by its IPv4 address.`;
  return [
    { part: "nat64", message, advice: "Search for 64:ff9b::/64, block the IPv4 addresses, and clear these." },
  ];
}
