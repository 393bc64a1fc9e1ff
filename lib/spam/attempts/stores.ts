import { slot } from "@/lib/runtime/slot";
import type { AttemptStore } from "@/lib/kit/config";
import type { DatabaseAttemptStore } from "./database-store";

export interface AttemptStores {
  /** The one that the settings or the configuration chose. */
  chosen: AttemptStore;
  /** Doorward's own watches always count here, so that signing in depends on nothing but the database. */
  database: DatabaseAttemptStore;
  /** Of the chosen store: how many calls it has yet to answer, and whether the last probe ran into the deadline. */
  strain: { waiting: number; hangs: boolean };
}

export const storesSlot = slot<AttemptStores>("attempt store");

/** No site, watch or address holds a space, and an abuser id is marked, so two keys cannot collide. */
export function addressKey(siteId: string, watch: string, ip: string): string {
  return `${siteId} ${watch} ${ip}`;
}

export function abuserKey(siteId: string, watch: string, abuserId: string): string {
  return `${siteId} ${watch} @${abuserId}`;
}

export async function pruneAttempts(now: number): Promise<void> {
  const { chosen, database } = storesSlot.get();
  await database.prune(now);
  if (chosen !== database) await chosen.prune?.(now);
}
