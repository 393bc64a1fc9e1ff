import { hash } from "node:crypto";
import { countingNetwork, formatNetwork, type Network } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import type { Watch } from "@/lib/db";
import { type Distinct, distinctValue } from "@/lib/events";
import { isOwnWatch } from "@/lib/sites/built-in";
import type { Context } from "@/policies/subject";
import { blocklistSlot } from "../blocklist/blocklist";
import { expireBan } from "../reports/expire-reports";
import { countersSlot } from "../stats/counters";
import { type Cast, eventOf } from "./cast";
import type { Attempt } from "./cross";
import { abuser, keyOf } from "./keys";
import { type Count, hasLine, joinLine } from "./line";
import type { Store } from "./store";
import { storesSlot } from "./stores";

/**
 * Counts one attempt. Most only add a time to the store, and with a store in memory their answer is no promise.
 * The one that finds the window full crosses.
 */
export function countAttempt(context: Context, cast: Cast, now = Date.now()): Count | Promise<Count> {
  const { siteId } = cast.watch;
  const network = countingNetwork(cast.address, settings().ipv6Prefix);
  const banEnd = blocklistSlot.peek()?.index(siteId)?.expiryOf(network) ?? -Infinity;
  if (banEnd === -Infinity || banEnd > now) return record(context, cast, network, now);
  // The ban is over, and no job has yet forgotten the attempts made during it.
  return recordAfterBan(context, cast, network, now);
}

async function recordAfterBan(context: Context, cast: Cast, network: Network, now: number): Promise<Count> {
  await expireBan({ siteId: cast.watch.siteId, network });
  return record(context, cast, network, now);
}

function record(context: Context, cast: Cast, network: Network, now: number): Count | Promise<Count> {
  const { watch, abuserId, fields, at } = cast;
  const stores = storesSlot.get();
  const store = isOwnWatch(watch.siteId, watch.name) ? stores.database : stores.chosen;
  const byAbuser = watch.countBy === "abuser" && abuserId !== undefined;
  const key = keyOf(watch, byAbuser ? abuser(abuserId) : formatNetwork(network), cast.kind);
  // A bare attempt of the key's own address says no more than its time does.
  const tells = fields !== undefined || byAbuser || network !== cast.address;
  const window = {
    limit: watch.limit,
    windowMs: watch.windowSeconds * 1000,
    now,
    at,
    value: watch.distinct === null ? undefined : valueOf(cast),
    event: tells ? teller(cast, at ?? now) : undefined,
  };
  const held = watch.limit === 0 || hasLine(key) ? null : store.record(key, window);
  if (typeof held === "number") return recorded(cast, network, key, held, now);
  return settle(held, { context, cast, network, store, key, window });
}

// These two are apart from `record`, which would otherwise allocate their closures' context for every attempt.
const teller = (cast: Cast, at: number) => (): string => JSON.stringify(eventOf(cast, at));

async function settle(recording: ReturnType<Store["record"]>, attempt: Attempt): Promise<Count> {
  const held = recording === null ? null : await recording;
  const { cast, network, key, window } = attempt;
  if (held !== null) return recorded(cast, network, key, held, window.now);
  const count = await joinLine(attempt);
  countersSlot.get().attempt(cast, window.now);
  return count;
}

function recorded(cast: Cast, network: Network, key: string, held: number, now: number): Count {
  const counters = countersSlot.get();
  counters.attempt(cast, now);
  counters.held(cast, network, key, held, now);
  return { filed: false, remaining: cast.watch.limit - held };
}

/** A hash, which is short whatever the visitor sent. A cast that has no such value counts as on any other watch. */
function valueOf({ watch, fields = {} }: Cast): string | undefined {
  const value = distinctValue(fields, watch.distinct as Distinct);
  return value === undefined ? undefined : hash("sha256", value, "base64url").slice(0, 16);
}

/** Why the chosen store cannot count for this watch, if it cannot. */
export function storeCannotServe({ name, distinct }: Watch): string | undefined {
  if (distinct === null || storesSlot.get().chosen.distinct) return undefined;
  return `the watch "${name}" counts each ${distinct} once, which the attemptStore of doorward.config.mjs cannot do`;
}
