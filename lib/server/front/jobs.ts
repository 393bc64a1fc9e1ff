import { feedSlot } from "@/lib/db";
import { postWarnings } from "@/lib/db/warning-board";
import { probeWrites } from "@/lib/db/write-probe";
import { saveGateContacts } from "@/lib/identity/keys/gate-contacts";
import { keyringSlot } from "@/lib/identity/keys/keyring";
import { type Job, SECOND } from "@/lib/runtime/job";
import { probeStore } from "@/lib/spam/attempts/store-health";
import { storesSlot } from "@/lib/spam/attempts/stores";

/** What each of the two processes does for its own memory and warnings. */
export const OWN_JOBS: Job[] = [
  { name: "follow changes", everyMs: 100, run: () => feedSlot.get().catchUp() },
  { name: "post warnings", everyMs: SECOND / 2, run: () => postWarnings() },
  { name: "probe writes", everyMs: 10 * SECOND, run: probeWrites },
  { name: "save key uses", everyMs: 5 * SECOND, run: () => keyringSlot.get().saveUses() },
];

/** Only what needs the front's memory belongs here. All else is in ../jobs.ts, where it cannot hold up the gate. */
export const FRONT_JOBS: Job[] = [
  ...OWN_JOBS,
  { name: "save gate contacts", everyMs: SECOND / 2, run: () => saveGateContacts() },
  { name: "probe the attempt store", everyMs: SECOND, run: probeStore },
  { name: "prune the attempt store", everyMs: 5 * SECOND, run: pruneChosenStore },
];

async function pruneChosenStore(): Promise<void> {
  const { chosen, database } = storesSlot.get();
  if (chosen !== database) await chosen.prune?.(Date.now());
}
