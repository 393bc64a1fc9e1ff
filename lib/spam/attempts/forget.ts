import { countingNetwork, formatNetwork, networkOfKey } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { announce, type Client, db, type Mirror, type SpamReport } from "@/lib/db";
import { deleteUnder } from "@/lib/db/bulk";
import { withDeadline } from "@/lib/errors/deadline";
import { isOwnWatch } from "@/lib/sites/built-in";
import { abuser, keysOf } from "./keys";
import type { Store } from "./store";
import { warnOfStore } from "./store-health";
import { storesSlot } from "./stores";

/**
 * Forgets, on every watch of the site, the attempts of a report's address and of its abuser. A ban that merely ran
 * out leaves Doorward's own watches alone, or a short one would buy more guesses at a password.
 */
export async function forgetAttempts(
  tx: Client,
  reports: Pick<SpamReport, "siteId" | "rangeKey" | "abuserId">[],
  ended: "cleared" | "expired",
): Promise<void> {
  const visitors = reports.flatMap(({ siteId, rangeKey, abuserId }) => {
    const network = countingNetwork(networkOfKey(rangeKey), settings().ipv6Prefix);
    const counted = network.prefix === (network.family === 4 ? 32 : settings().ipv6Prefix);
    const names = [...(counted ? [formatNetwork(network)] : []), ...(abuserId ? [abuser(abuserId)] : [])];
    return names.map((who) => `${siteId} ${who}`);
  });
  if (visitors.length === 0) return;
  const keys = await keysOfAll(tx, visitors, ended === "cleared");
  const { chosen, database } = storesSlot.get();
  await database.forgetAll(tx, keys);
  await deleteUnder(tx, "NearLimit", keys);
  await announce(tx, "attempts", visitors);
  if (chosen !== database && chosen.shared) await forgetIn(chosen, keys);
}

/** A visitor is "SITE WHO". */
async function keysOfAll(client: Client, visitors: string[], withOwnWatches: boolean): Promise<string[]> {
  const siteOf = (visitor: string): string => visitor.slice(0, visitor.indexOf(" "));
  const watches = await client.watch.findMany({
    where: { siteId: { in: [...new Set(visitors.map(siteOf))] } },
  });
  return watches
    .filter(({ siteId, name }) => withOwnWatches || !isOwnWatch(siteId, name))
    .flatMap((watch) =>
      visitors
        .filter((visitor) => siteOf(visitor) === watch.siteId)
        .flatMap((visitor) => keysOf(watch, visitor.slice(watch.siteId.length + 1))),
    );
}

/** Carries the end of a report to a store that only this process can reach. */
export function forgettingMirror(store: Store): Mirror {
  return {
    load: () => Promise.resolve(),
    async apply(changes) {
      const visitors = changes.filter(({ topic }) => topic === "attempts").map(({ subject }) => subject);
      if (!store.shared && visitors.length > 0) await forgetIn(store, await keysOfAll(db(), visitors, false));
    },
  };
}

/** A store that is down must not keep anyone blocked, so its failure is only a warning. */
async function forgetIn(store: Store, keys: string[]): Promise<void> {
  try {
    const forgetting = Promise.all(keys.map(async (key) => store.forget(key)));
    await withDeadline(forgetting, settings().deadline, "The attempt store");
  } catch (error) {
    warnOfStore(error);
  }
}
