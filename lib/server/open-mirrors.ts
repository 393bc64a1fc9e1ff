import { settings } from "@/lib/config/settings";
import { db, feedSlot } from "@/lib/db";
import { ChangeFeed } from "@/lib/db/changes";
import { Keyring, keyringSlot } from "@/lib/identity/keys/keyring";
import { forgettingMirror } from "@/lib/spam/attempts/forget";
import { storesSlot } from "@/lib/spam/attempts/stores";
import { Blocklist, blocklistSlot } from "@/lib/spam/blocklist/blocklist";
import { Rulebook, rulebookSlot } from "@/lib/spam/blocklist/rulebook";
import type { Close } from "./open-core";

/** Loads what a serving process keeps in memory: keys, watches, allow rules and blocks. */
export async function openMirrors(): Promise<Close> {
  const keyring = new Keyring();
  const rulebook = new Rulebook();
  const blocklist = new Blocklist();
  const mirrors = [keyring, rulebook, blocklist, forgettingMirror(storesSlot.get().chosen)];
  const feed = new ChangeFeed(db(), mirrors, settings().deadline);
  await feed.load();
  keyringSlot.set(keyring);
  rulebookSlot.set(rulebook);
  blocklistSlot.set(blocklist);
  feedSlot.set(feed);

  return async () => {
    feedSlot.set(undefined);
    await blocklist.close();
    await feed.idle();
  };
}
