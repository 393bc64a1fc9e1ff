import { countingNetwork, formatNetwork, networkOfKey } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { announce, type Client, type Mirror, type SpamReport } from "@/lib/db";
import { withDeadline } from "@/lib/errors/deadline";
import type { AttemptStore } from "@/lib/kit/config";
import { warnOfStore } from "./store-health";
import { abuserKey, addressKey, storesSlot } from "./stores";

/** Forgets, on every watch of the site, the attempts of a report's address and of its abuser. */
export async function forgetAttempts(
  tx: Client,
  reports: Pick<SpamReport, "siteId" | "rangeKey" | "abuserId">[],
): Promise<void> {
  const watches = await tx.watch.findMany({
    where: { siteId: { in: [...new Set(reports.map((r) => r.siteId))] } },
  });
  const keys = reports.flatMap(({ siteId, rangeKey, abuserId }) => {
    const ip = formatNetwork(countingNetwork(networkOfKey(rangeKey), settings().ipv6Prefix));
    return watches
      .filter((watch) => watch.siteId === siteId)
      .flatMap(({ name }) => [
        addressKey(siteId, name, ip),
        ...(abuserId ? [abuserKey(siteId, name, abuserId)] : []),
      ]);
  });
  await tx.attempt.deleteMany({ where: { key: { in: keys } } });
  await announce(tx, "attempts", keys);
  const { chosen, database } = storesSlot.get();
  if (chosen !== database && chosen.shared) await forgetIn(chosen, keys);
}

/** Carries a clear to a store that only this process can reach. */
export function forgettingMirror(store: AttemptStore): Mirror {
  return {
    load: () => Promise.resolve(),
    async apply(changes) {
      const keys = changes.filter(({ topic }) => topic === "attempts").map(({ subject }) => subject);
      if (!store.shared && keys.length > 0) await forgetIn(store, keys);
    },
  };
}

/** A store that is down must not keep anyone blocked, so its failure is only a warning. */
async function forgetIn(store: AttemptStore, keys: string[]): Promise<void> {
  try {
    const forgetting = Promise.all(keys.map(async (key) => store.forget(key)));
    await withDeadline(forgetting, settings().deadline, "The attempt store");
  } catch (error) {
    warnOfStore(error);
  }
}
