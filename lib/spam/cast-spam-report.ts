import { z } from "zod";
import type { Network } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { settings } from "@/lib/config/settings";
import { clearWarning } from "@/lib/runtime/warnings";
import type { Watch } from "@/lib/db";
import { UnavailableError } from "@/lib/errors";
import { type Auth, siteOf } from "@/policies";
import { countAttempt } from "./attempts/count";
import { requireRoomInStore, waitForStore, warnOfStore } from "./attempts/store-health";
import { findBlock, isAllowed } from "./blocklist/lookup";
import { rulebookSlot } from "./blocklist/rulebook";
import { tally } from "./tally";
import { DEFAULT_WATCH, isOwnWatch } from "@/lib/sites/built-in";

function isSmall(meta: unknown): boolean {
  try {
    return Buffer.byteLength(JSON.stringify(meta) ?? "") <= 2048;
  } catch {
    // Nested too deeply for the stack.
    return false;
  }
}

export const castInput = z.object({
  ip: field.address,
  site: field.optional(field.slug),
  watch: field.optional(field.slug),
  abuserId: field.optional(field.text(200)),
  meta: z.unknown().refine(isSmall, "must be at most 2 KB of JSON").optional(),
});

export interface CastResult {
  blocked: boolean;
  /** True for the attempt that made a new report. */
  filed: boolean;
  /** How many more attempts the window takes; 0 while blocked. */
  remaining: number;
  /** The attempt could not be counted, and `DOORWARD_ON_FAILURE` is `open`. */
  degraded?: true;
}

function watchIfPermitted(auth: Auth, siteId: string, name: string): Watch | undefined {
  const permitted = auth.can("attempt.cast", { siteId, ownWatch: isOwnWatch(siteId, name) });
  return permitted ? rulebookSlot.get().watch(siteId, name) : undefined;
}

/** The watch that the caller may cast on. */
export async function watchToCastOn(auth: Auth, siteId: string, name: string): Promise<Watch> {
  await auth.authorize("attempt.cast", { siteId, ownWatch: isOwnWatch(siteId, name) });
  return rulebookSlot.get().watch(siteId, name);
}

/** Counts one attempt by an address, and files a report when that crosses the watch's limit. */
export async function castSpamReport(auth: Auth, input: z.output<typeof castInput>): Promise<CastResult> {
  const siteId = siteOf(auth, input.site);
  const name = input.watch ?? DEFAULT_WATCH;
  const watch = watchIfPermitted(auth, siteId, name) ?? (await watchToCastOn(auth, siteId, name));
  const { ip: address, meta } = input;
  const now = Date.now();
  if (isAllowed(siteId, address, now)) {
    tally.attempts.allowed++;
    return { blocked: false, filed: false, remaining: watch.limit };
  }

  try {
    requireRoomInStore();
    const counting = countAttempt(
      auth.context,
      { watch, address, abuserId: input.abuserId || undefined, meta },
      now,
    );
    const waits = counting instanceof Promise;
    const { filed, remaining } = waits ? await waitForStore(counting) : counting;
    clearWarning("attempts");
    tally.attempts.counted++;
    return answer(siteId, address, filed, remaining, waits ? Date.now() : now);
  } catch (error) {
    warnOfStore(error);
    tally.attempts.uncounted++;
    if (settings().onFailure === "open")
      return { ...answer(siteId, address, false, watch.limit, Date.now()), degraded: true };
    throw new UnavailableError("The attempt could not be counted.", { cause: error });
  }
}

function answer(
  siteId: string,
  address: Network,
  filed: boolean,
  remaining: number,
  now: number,
): CastResult {
  const blocked = findBlock(siteId, address, now) !== null;
  return { blocked, filed, remaining: blocked ? 0 : remaining };
}
