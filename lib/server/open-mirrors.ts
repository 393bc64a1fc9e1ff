import { settings } from "@/lib/config/settings";
import { db, feedSlot, type Mirror } from "@/lib/db";
import { ChangeFeed } from "@/lib/db/changes";
import { Keyring, keyringSlot } from "@/lib/identity/keys/keyring";
import { HookedSites, hookedSitesSlot } from "@/lib/notify/webhooks/queue-events";
import { forgettingMirror } from "@/lib/spam/attempts/forget";
import { storesSlot } from "@/lib/spam/attempts/stores";
import { Blocklist, blocklistSlot } from "@/lib/spam/blocklist/blocklist";
import { Rulebook, rulebookSlot } from "@/lib/spam/blocklist/rulebook";
import { Counters, countersSlot } from "@/lib/spam/stats/counters";
import type { Close } from "./open-core";

/** Loads what the front keeps in memory: keys, watches, allow rules, blocks and the overview's counters. */
export async function openMirrors(): Promise<Close> {
  const blocklist = new Blocklist();
  // In this order, attempts are forgotten by the time that their ban is gone.
  const close = await openRuleMirrors([forgettingMirror(storesSlot.get().chosen), blocklist]);
  blocklistSlot.set(blocklist);
  countersSlot.set(new Counters());

  return async () => {
    await Promise.all([blocklist.close(), close()]);
  };
}

/** Loads what both processes keep: keys, watches and allow rules. */
export async function openRuleMirrors(more: Mirror[] = []): Promise<Close> {
  const keyring = new Keyring();
  const rulebook = new Rulebook();
  const hookedSites = new HookedSites();
  const feed = new ChangeFeed(db(), [keyring, rulebook, hookedSites, ...more], settings().deadline);
  await feed.load();
  keyringSlot.set(keyring);
  rulebookSlot.set(rulebook);
  hookedSitesSlot.set(hookedSites);
  feedSlot.set(feed);

  return async () => {
    feedSlot.set(undefined);
    hookedSitesSlot.set(undefined);
    await feed.idle();
  };
}
