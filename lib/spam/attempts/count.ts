import { countingNetwork, formatNetwork } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { slot } from "@/lib/runtime/slot";
import type { Watch } from "@/lib/db";
import { WRITE_WAIT_MS } from "@/lib/db/driver";
import { withDeadline } from "@/lib/errors/deadline";
import type { AttemptWindow } from "@/lib/kit/config";
import type { Context } from "@/policies/subject";
import { isOwnWatch } from "@/lib/sites/built-in";
import type { Cast } from "./cast";
import { type Attempt, cross } from "./cross";
import { abuserKey, addressKey, storesSlot } from "./stores";

export interface Count {
  filed: boolean;
  remaining: number;
}

interface Waiting extends Attempt {
  resolve: (count: Count) => void;
  reject: (error: unknown) => void;
}

/** For each key with a crossing under way in this process: the attempt that crosses, and those behind it. */
const linesSlot = slot<Map<string, Waiting[]>>("crossings");
if (!linesSlot.peek()) linesSlot.set(new Map());
const lines = linesSlot.get();

/**
 * Counts one attempt. Most only add a time to the store, and with a store in memory their answer is no promise.
 * The one that finds the window full crosses.
 */
export function countAttempt(context: Context, cast: Cast, now = Date.now()): Count | Promise<Count> {
  const { watch, abuserId } = cast;
  const stores = storesSlot.get();
  const store = isOwnWatch(watch.siteId, watch.name) ? stores.database : stores.chosen;
  const network = countingNetwork(cast.address, settings().ipv6Prefix);
  const key =
    watch.countBy === "abuser" && abuserId !== undefined
      ? abuserKey(watch.siteId, watch.name, abuserId)
      : addressKey(watch.siteId, watch.name, formatNetwork(network));

  const window = windowOf(watch, now);
  const settle = (held: number | null): Count | Promise<Count> =>
    held === null
      ? joinLine({ context, cast, network, store, key, window })
      : { filed: false, remaining: watch.limit - held };
  const held = lines.size > 0 && lines.has(key) ? null : store.record(key, window);
  return held === null || typeof held === "number" ? settle(held) : Promise.resolve(held).then(settle);
}

function windowOf({ limit, windowSeconds }: Watch, now: number): AttemptWindow {
  return { limit, windowMs: windowSeconds * 1000, now };
}

function joinLine(attempt: Attempt): Promise<Count> {
  return new Promise((resolve, reject) => {
    const { key } = attempt;
    const waiting = { ...attempt, resolve, reject };
    const line = lines.get(key);
    if (line) line.push(waiting);
    else void serve(key, [waiting]);
  });
}

/** Lets in one window's worth at a time. Were all to try again after each crossing, a flood would cost its square. */
async function serve(key: string, line: Waiting[]): Promise<void> {
  lines.set(key, line);
  try {
    for (let full = true; line.length > 0;) {
      const { limit } = line[0]!.window;
      const filed = full ? await cross(line[0]!) : null;
      if (filed !== null) line.shift()!.resolve({ filed, remaining: 0 });

      const turn = line.slice(0, limit + 1);
      const refused = (await Promise.all(turn.map(recordAgain))).filter((waiting) => waiting !== null);
      line.splice(0, turn.length, ...refused);
      full = refused.length > 0;
    }
  } catch (error) {
    for (const { reject } of line) reject(error);
  }
  lines.delete(key);
}

/** Gives the attempt back when the window is full. */
async function recordAgain(waiting: Waiting): Promise<Waiting | null> {
  const window = (waiting.window = windowOf(waiting.cast.watch, Date.now()));
  const recording = Promise.resolve(waiting.store.record(waiting.key, window));
  // Without a limit, one call that is never answered would hold up this key for good.
  const held = await withDeadline(recording, WRITE_WAIT_MS, "The attempt store");
  if (held === null) return waiting;
  waiting.resolve({ filed: false, remaining: window.limit - held });
  return null;
}
