import { catchUpInFront } from "@/lib/db";
import type { FrontCall } from "@/lib/runtime/in-front";
import { readCounts } from "@/lib/spam/addresses/current-counts";
import { forgetInSharedStore } from "@/lib/spam/attempts/fronts-store";
import { countOnOwnWatch } from "@/lib/spam/attempts/own-watch";
import { blocklistSettled } from "@/lib/spam/blocklist/blocklist";
import { lookUpBlock } from "@/lib/spam/blocklist/lookup";
import { recount } from "@/lib/spam/stats/close-to-limit";
import { takeCounts } from "@/lib/spam/stats/counters";

/** All that the dashboard's process may ask of the front: every function made with `inFront`. */
export const FRONT_CALLS: FrontCall<never, unknown>[] = [
  blocklistSettled,
  catchUpInFront,
  countOnOwnWatch,
  forgetInSharedStore,
  lookUpBlock,
  readCounts,
  recount,
  takeCounts,
];

export async function answerCall(name: string, args: unknown[]): Promise<unknown> {
  const call = FRONT_CALLS.find(({ callName }) => callName === name);
  if (!call) throw new Error(`The front has no call "${name}". Add it to lib/server/front/calls.ts.`);
  return call(...(args as never));
}
