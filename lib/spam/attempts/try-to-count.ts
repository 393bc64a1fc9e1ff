import { NoAnswerError } from "@/lib/errors/deadline";
import { clearWarning } from "@/lib/runtime/warnings";
import type { Context } from "@/policies/subject";
import { isAllowed } from "../blocklist/lookup";
import { tally } from "../tally";
import type { Cast } from "./cast";
import { countAttempt } from "./count";
import type { Count } from "./line";
import { requireRoomInStore, waitForStore, warnOfStore } from "./store-health";

/** `failed`: the store did not count it. `unanswered`: it may yet. */
type Failure = "failed" | "unanswered";
/** `ignored`: under an allow rule, or older than the window. */
export type Outcome = Count | "ignored" | Failure;

export const isFailure = (outcome: Outcome): boolean => outcome === "failed" || outcome === "unanswered";

/** Counts an attempt from outside. It never throws: a store that fails is a warning, and the caller decides. */
export function tryToCount(
  context: Context,
  cast: Cast,
  now: number,
  patienceMs?: number,
): Outcome | Promise<Outcome> {
  const { watch, address, at = now } = cast;
  if (at < now - watch.windowSeconds * 1000) return "ignored";
  if (isAllowed(watch.siteId, address, now)) {
    tally.attempts.allowed++;
    return "ignored";
  }
  try {
    requireRoomInStore();
    const counting = countAttempt(context, cast, now);
    return counting instanceof Promise
      ? waitForStore(counting, patienceMs).then(counted, failed)
      : counted(counting);
  } catch (error) {
    return failed(error);
  }
}

function counted(count: Count): Count {
  clearWarning("attempts");
  tally.attempts.counted++;
  return count;
}

function failed(error: unknown): Failure {
  warnOfStore(error);
  tally.attempts.uncounted++;
  return error instanceof NoAnswerError ? "unanswered" : "failed";
}
