import { grouped } from "@/lib/db/grouped";
import { settings } from "@/lib/config/settings";
import { withDeadline } from "@/lib/errors/deadline";
import { inFront } from "@/lib/runtime/in-front";
import type { Store } from "./store";
import { warnOfStore } from "./store-health";
import { storesSlot } from "./stores";

/** The warning is the front's to raise, since it alone sees the store come back. So this gives up before its caller. */
export const forgetInSharedStore = inFront("forget attempts", async (keys: string[]) => {
  const { chosen, database } = storesSlot.get();
  if (chosen === database || !chosen.shared) return;
  const forgetting = Promise.all(keys.map(async (key) => chosen.forget(key)));
  await withDeadline(forgetting, settings().deadline / 4, "The attempt store").catch(warnOfStore);
});

function countedInFront(): never {
  throw new Error("Attempts are counted in the front alone. Reach them through inFront().");
}

/** Stands for the chosen store in the dashboard's process, which clears reports but counts nothing. */
export const FRONTS_STORE: Store = {
  shared: true,
  record: countedInFront,
  drain: countedInFront,
  takeEvents: countedInFront,
  forget: grouped((keys: string[]) => forgetInSharedStore(keys).then(() => []), Infinity),
};
