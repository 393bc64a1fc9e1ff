import { slot } from "@/lib/runtime/slot";
import type { DatabaseAttemptStore } from "./database-store";
import type { Store } from "./store";

export interface AttemptStores {
  /** The one that the settings or the configuration chose. */
  chosen: Store;
  /** Doorward's own watches always count here, so that signing in depends on nothing but the database. */
  database: DatabaseAttemptStore;
  /** Of the chosen store: how many calls it has yet to answer, and whether the last probe ran into the deadline. */
  strain: { waiting: number; hangs: boolean };
}

export const storesSlot = slot<AttemptStores>("attempt store");

export async function pruneAttempts(now: number): Promise<void> {
  const { chosen, database } = storesSlot.get();
  await database.prune(now);
  if (chosen !== database) await chosen.prune?.(now);
}
