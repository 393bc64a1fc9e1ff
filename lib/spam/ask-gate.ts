import type { Client } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { settings } from "@/lib/config/settings";
import type { Watch } from "@/lib/db";
import { type EventFields, GATE } from "@/lib/events";
import { MINUTE } from "@/lib/runtime/job";
import { hasWarning, raiseWarning } from "@/lib/runtime/warnings";
import { type Auth, siteOf } from "@/policies";
import { isFailure, tryToCount } from "./attempts/try-to-count";
import { type Block, findBlock } from "./blocklist/lookup";
import { watchToCastOn } from "./cast-spam-report";
import { matcherOf, matchingWatches } from "./events/matching-watches";

/** Null lets the visitor in. `uncounted`: the attempt could not be counted, and `DOORWARD_ON_FAILURE` is `closed`. */
export type GateVerdict = Block | "uncounted" | null;

/**
 * A reverse proxy's question about a visitor's request, which counts on the watch that the proxy names and on those
 * that match it. With nothing to count, the answer is no promise.
 */
export function askGate(
  auth: Auth,
  visitor: Client,
  named: string | undefined,
  request: EventFields,
): GateVerdict | Promise<GateVerdict> {
  const siteId = siteOf(auth);
  if (!auth.can("address.gate", { siteId }))
    return auth.authorize("address.gate", { siteId }).then(() => "uncounted" as const);
  const matched = watchesFor(auth, siteId, request);
  if (!named && matched.length === 0) return findBlock(siteId, visitor.address);
  return count(auth, siteId, visitor, { named, matched, request });
}

/** nginx asks again after each internal redirect, and then leaves the path out. */
export function isAskedAgain({ method, path }: EventFields): boolean {
  return path === undefined && method !== undefined;
}

const NONE: readonly Watch[] = [];

function watchesFor(auth: Auth, siteId: string, request: EventFields): readonly Watch[] {
  if (!matcherOf(siteId).watchesKind(GATE)) return NONE;
  if (request.path === undefined) {
    if (!isAskedAgain(request))
      warn(
        siteId,
        "the proxy sends no X-Forwarded-Uri",
        "Update its configuration: see Reverse proxies in the manual.",
      );
    return NONE;
  }
  const matched = matchingWatches(siteId, GATE, request);
  if (matched.length === 0 || auth.can("attempt.cast", { siteId, ownWatch: false })) return matched;
  warn(siteId, "the proxy's key may not count attempts", "Give the proxy a key with the role client.");
  return NONE;
}

function warn(siteId: string, cause: string, advice: string): void {
  const part = `gate events ${siteId}`;
  if (hasWarning(part)) return;
  const message = `The site "${siteId}" has watches on gate requests, which miss some: ${cause}.`;
  raiseWarning({ part, message, advice, lapsesMs: 10 * MINUTE });
}

async function count(
  auth: Auth,
  siteId: string,
  { address, isProxy }: Client,
  { named, matched, request }: { named: string | undefined; matched: readonly Watch[]; request: EventFields },
): Promise<GateVerdict> {
  const name = named && field.parseInput(field.slug, named, () => "X-Doorward-Watch");
  const watches = name
    ? [await watchToCastOn(auth, siteId, name), ...matched.filter((one) => one.name !== name)]
    : matched;
  const now = Date.now();
  const fields = request.path === undefined ? undefined : request;
  const counting = isProxy
    ? []
    : watches.map(async (watch) => tryToCount(auth.context, { watch, address, kind: GATE, fields }, now));
  const failed = (await Promise.all(counting)).some(isFailure);
  return findBlock(siteId, address) ?? (failed && settings().onFailure === "closed" ? "uncounted" : null);
}
