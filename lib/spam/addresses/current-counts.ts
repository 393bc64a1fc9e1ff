import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { formatNetwork, type Network } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { db, type Watch } from "@/lib/db";
import { withDeadline } from "@/lib/errors/deadline";
import { inFront } from "@/lib/runtime/in-front";
import { isOwnWatch } from "@/lib/sites/built-in";
import { keysOf } from "../attempts/keys";
import { storesSlot } from "../attempts/stores";
import { blocklistSlot } from "../blocklist/blocklist";

export interface CurrentCount {
  watch: string;
  /** Null when the attempt store cannot be asked. */
  count: number | null;
  limit: number;
  windowSeconds: number;
}

/** The watches on which a visitor has attempts within the window. Those counted by abuser id are not among them. */
export async function currentCounts(siteId: string, visitor: Network): Promise<CurrentCount[]> {
  const watches = await db().watch.findMany({ where: { siteId }, orderBy: { name: "asc" } });
  const counts = await readCounts(watches, formatNetwork(visitor)).catch(() => []);
  return watches
    .map(({ name, limit, windowSeconds }, at) => ({
      watch: name,
      count: counts[at] ?? null,
      limit,
      windowSeconds,
    }))
    .filter(({ count }) => count !== 0);
}

export const readCounts = inFront("read a visitor's counts", async (watches: Watch[], who: string) => {
  const { chosen, database } = storesSlot.get();
  // A command has an empty store of its own in place of the server's memory.
  let answers = chosen.shared === true || blocklistSlot.peek() !== undefined;
  const counts: (number | null)[] = [];
  for (const watch of watches) {
    const store = isOwnWatch(watch.siteId, watch.name) ? database : answers ? chosen : undefined;
    const since = Date.now() - watch.windowSeconds * 1000;
    try {
      const asking = Promise.all(keysOf(watch, who).map(async (key) => store?.countSince?.(key, since)));
      const held = await withDeadline(asking, settings().deadline / 4, "The attempt store");
      counts.push(held.includes(undefined) ? null : Math.max(...(held as number[])));
    } catch {
      answers = false;
      counts.push(null);
    }
    await yieldToEventLoop();
  }
  return counts;
});
