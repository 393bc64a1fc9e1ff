import { countingNetwork, formatNetwork, type Network } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { slot } from "@/lib/config/slot";
import { transaction, type Watch } from "@/lib/db";
import { withDeadline } from "@/lib/errors/deadline";
import type { AttemptStore, AttemptWindow } from "@/lib/kit/config";
import type { Context } from "@/policies/subject";
import { fileReport } from "../reports/file-report";
import { isOwnWatch } from "../watches/built-in";
import { findVeto, recordVeto } from "./conditions";
import { abuserKey, addressKey, storesSlot } from "./stores";

export interface Cast {
  watch: Watch;
  address: Network;
  abuserId?: string | undefined;
  meta?: unknown;
}

export interface Count {
  filed: boolean;
  remaining: number;
}

/** The crossing under way for each key in this process. */
const crossingsSlot = slot<Map<string, Promise<unknown>>>("crossings");
if (!crossingsSlot.peek()) crossingsSlot.set(new Map());
const crossings = crossingsSlot.get();

/**
 * Counts one attempt. Most only add a time to the store. The one that finds the window full empties it and
 * files the report in a single transaction, so no two attempts can cross on the same times.
 */
export async function countAttempt(context: Context, cast: Cast): Promise<Count> {
  const { watch, abuserId } = cast;
  const stores = storesSlot.get();
  const store = isOwnWatch(watch.siteId, watch.name) ? stores.database : stores.chosen;
  const network = countingNetwork(cast.address, settings().ipv6Prefix);
  const key =
    watch.countBy === "abuser" && abuserId !== undefined
      ? abuserKey(watch.siteId, watch.name, abuserId)
      : addressKey(watch.siteId, watch.name, formatNetwork(network));

  for (;;) {
    const window = { limit: watch.limit, windowMs: watch.windowSeconds * 1000, now: Date.now() };
    const held = await store.record(key, window);
    if (held !== null) return { filed: false, remaining: watch.limit - held };

    const ahead = crossings.get(key);
    if (ahead) {
      await ahead;
      continue;
    }
    const crossing = cross(context, cast, network, { store, key, window }).finally(() =>
      crossings.delete(key),
    );
    crossings.set(key, crossing);
    const filed = await crossing;
    if (filed !== null) return { filed, remaining: 0 };
  }
}

/** Whether a new report was filed, or null when another instance emptied the window first. */
async function cross(
  context: Context,
  cast: Cast,
  network: Network,
  { store, key, window }: { store: AttemptStore; key: string; window: AttemptWindow },
): Promise<boolean | null> {
  // Conditions are the deployment's own code and may be slow, so they run before the write lock is taken.
  const veto = await findVeto(cast);
  const { database } = storesSlot.get();
  return transaction(async (tx) => {
    const times = await (store === database
      ? database.drain(key, window, tx)
      : withDeadline(Promise.resolve(store.drain(key, window)), settings().deadline, "The attempt store"));
    if (times === null) return null;
    if (!veto) return fileReport(tx, context, { ...cast, network, times: [...times, window.now] });
    await recordVeto(tx, cast, veto);
    return false;
  });
}
