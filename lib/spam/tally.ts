import { slot } from "@/lib/runtime/slot";

const zeroes = {
  gate: { passed: 0, refused: 0 },
  checks: { clear: 0, blocked: 0 },
  attempts: { counted: 0, allowed: 0, uncounted: 0 },
  crossings: { filed: 0, repeated: 0, vetoed: 0 },
};

const tallySlot = slot<typeof zeroes>("tally");
if (!tallySlot.peek()) tallySlot.set(zeroes);

/** What this process has answered since it started. Plain numbers, since the hot routes add to them. */
export const tally = tallySlot.get();
