import type { Network } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import type { Watch } from "@/lib/db";
import { InputError, UnavailableError } from "@/lib/errors";
import { DEFAULT_WATCH, isOwnWatch } from "@/lib/sites/built-in";
import { type Auth, siteOf } from "@/policies";
import { storeCannotServe } from "./attempts/count";
import { type Outcome, tryToCount } from "./attempts/try-to-count";
import { findBlock } from "./blocklist/lookup";
import { rulebookSlot } from "./blocklist/rulebook";
import type { CastInput } from "./events/read-input";

export interface CastResult {
  blocked: boolean;
  /** True for the attempt that made a new report. */
  filed: boolean;
  /** How many more attempts the window takes; 0 while blocked. */
  remaining: number;
  /** The attempt could not be counted, and `DOORWARD_ON_FAILURE` is `open`. */
  degraded?: true;
}

/** An authorizer's subject never changes, and a watch is a new object after each edit. */
const permitted = new WeakMap<Watch, Auth>();

/** The watch that the caller may cast on. Throws as `authorize` does. */
export function watchToCastOn(auth: Auth, siteId: string, name: string): Watch | Promise<Watch> {
  const rulebook = rulebookSlot.get();
  const known = rulebook.has(siteId) ? rulebook.site(siteId).watches.get(name) : undefined;
  if (known && permitted.get(known) === auth) return known;
  const find = (): Watch => {
    const watch = rulebook.watch(siteId, name);
    const cause = storeCannotServe(watch);
    if (cause) throw new InputError("watch", cause);
    permitted.set(watch, auth);
    return watch;
  };
  const record = { siteId, ownWatch: isOwnWatch(siteId, name) };
  return auth.can("attempt.cast", record) ? find() : auth.authorize("attempt.cast", record).then(find);
}

/** Counts one attempt by an address, and files a report when that crosses the watch's limit. */
export async function castSpamReport(auth: Auth, input: CastInput): Promise<CastResult> {
  const found = watchToCastOn(auth, siteOf(auth, input.site), input.watch ?? DEFAULT_WATCH);
  const watch = found instanceof Promise ? await found : found;
  const { address, abuserId, meta, fields, at } = input;
  const now = Date.now();
  const outcome = tryToCount(auth.context, { watch, address, abuserId, meta, fields, at }, now);
  return outcome instanceof Promise
    ? answer(watch, address, await outcome, Date.now())
    : answer(watch, address, outcome, now);
}

function answer(watch: Watch, address: Network, outcome: Outcome, now: number): CastResult {
  const blocked = findBlock(watch.siteId, address, now) !== null;
  if (typeof outcome === "object")
    return { blocked, filed: outcome.filed, remaining: blocked ? 0 : outcome.remaining };
  const uncounted = { blocked, filed: false, remaining: blocked ? 0 : watch.limit };
  if (outcome === "ignored") return uncounted;
  if (settings().onFailure === "open") return { ...uncounted, degraded: true };
  throw new UnavailableError("The attempt could not be counted.");
}
