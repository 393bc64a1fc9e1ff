// Several bouncers ignore ranges, and a watch reports an IPv6 visitor by its network. So they are also sent the
// address that went over the limit.
import { networkOfKey, parseAddress, rangeKey, widen } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { db } from "@/lib/db";
import type { Event } from "@/lib/events";
import type { Ends } from "@/lib/spam/blocklist/effective";
import type { StoredBlocks } from "@/lib/spam/blocklist/stored-blocks";

/** The addresses behind the reports on these ranges, each blocked for as long as its own network is. */
export async function crossersOf(keys: Iterable<string>, blocks: StoredBlocks): Promise<Ends> {
  const networks = new Set<string>();
  for (const key of keys) {
    if (!key.startsWith("6")) continue;
    const range = networkOfKey(key);
    // An address whose own report ends must stay while its network's stands.
    networks.add(range.prefix === 128 ? rangeKey(widen(range, settings().ipv6Prefix)) : key);
  }
  const crossers = new Map<string, string>();
  for (const unread = [...networks]; unread.length > 0;) {
    const report = { siteId: blocks.siteId, rangeKey: { in: unread.splice(0, 500) }, enforced: true };
    const found = await db().spamReport.findMany({
      where: { ...report, source: "watch" },
      select: { rangeKey: true, events: true },
    });
    for (const { rangeKey: network, events } of found) {
      const address = parseAddress((JSON.parse(events?.events ?? "[]") as Event[]).at(-1)?.ip ?? "");
      if (address) crossers.set(rangeKey(address), network);
    }
  }
  const own = await blocks.endsOf(crossers.keys());
  await blocks.read([...crossers.values()]);
  return new Map(
    [...crossers].map(([key, network]) => {
      const end = Math.max(own.get(key) ?? 0, blocks.endUnder([network], key) ?? 0);
      return [key, end > blocks.now && !blocks.holes.allow(networkOfKey(key), blocks.now) ? end : null];
    }),
  );
}
