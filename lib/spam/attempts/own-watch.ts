import { type Client, countingNetwork, type Network, rangeKey } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { db } from "@/lib/db";
import { inFront } from "@/lib/runtime/in-front";
import { systemAuth } from "@/policies";
import { isAllowed } from "../blocklist/lookup";
import { rulebookSlot } from "../blocklist/rulebook";
import { unexpired } from "../reports/status";
import { DEFAULT_SITE } from "@/lib/sites/built-in";
import { countAttempt } from "./count";

export const countOnOwnWatch = inFront("count on an own watch", async (name: string, address: Network) => {
  const watch = rulebookSlot.get().watch(DEFAULT_SITE, name);
  await countAttempt(systemAuth("Doorward").context, { watch, address });
});

const turns = new Map<string, Promise<unknown>>();

/**
 * Runs `work` unless one of Doorward's own watches has reported the client, in which case it gives null.
 * One address takes turns, or a burst of guesses would all start before the first of them was counted.
 */
export async function underOwnWatch<T>(
  name: string,
  { address, isProxy }: Client,
  work: (cast: () => Promise<void>) => Promise<T>,
): Promise<T | null> {
  if (isProxy || isAllowed(DEFAULT_SITE, address, Date.now())) return work(() => Promise.resolve());

  const range = rangeKey(countingNetwork(address, settings().ipv6Prefix));
  const run = async (): Promise<T | null> => {
    const where = {
      siteId: DEFAULT_SITE,
      rangeKey: range,
      watch: name,
      open: true,
      enforced: true,
      ...unexpired(),
    };
    if (await db().spamReport.findFirst({ where, select: { id: true } })) return null;
    return work(() => countOnOwnWatch(name, address));
  };
  const key = `${name} ${range}`;
  const turn = (turns.get(key) ?? Promise.resolve()).then(run, run);
  turns.set(key, turn);
  try {
    return await turn;
  } finally {
    if (turns.get(key) === turn) turns.delete(key);
  }
}
