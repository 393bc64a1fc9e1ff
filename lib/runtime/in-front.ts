// Only the front holds the block list and counts attempts. This lets the dashboard's process ask it:
//
//   export const lookUpBlock = inFront("look up a block", (siteId: string, address: Network) => findBlock(…));
//
// List each such function in lib/server/front/calls.ts.
import { slot } from "./slot";

/** Set in the dashboard's process alone. */
export const frontSlot = slot<(name: string, args: unknown[]) => Promise<unknown>>("line to the front");

export type FrontCall<Args extends unknown[], Result> = ((...args: Args) => Promise<Result>) & {
  callName: string;
};

/**
 * Runs `work` in the front, whichever process calls it; a command or a test is its own front. The arguments and the
 * result are copied as by `structuredClone`. Authorize before the call, and keep `work` short: the gate waits for it.
 */
export function inFront<Args extends unknown[], Result>(
  callName: string,
  work: (...args: Args) => Result | Promise<Result>,
): FrontCall<Args, Result> {
  const call = async (...args: Args): Promise<Result> => {
    const askFront = frontSlot.peek();
    return askFront ? (askFront(callName, args) as Promise<Result>) : work(...args);
  };
  return Object.assign(call, { callName });
}
