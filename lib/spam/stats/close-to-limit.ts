import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { formatNetwork, maskNetwork, type Network, parseNetwork } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { db, type NearLimit } from "@/lib/db";
import { withDeadline } from "@/lib/errors/deadline";
import { inFront } from "@/lib/runtime/in-front";
import { isOwnWatch } from "@/lib/sites/built-in";
import type { Auth } from "@/policies";
import { storesSlot } from "../attempts/stores";
import { findBlock, isAllowed } from "../blocklist/lookup";
import { rulebookSlot } from "../blocklist/rulebook";
import { sitesInView, type View } from "./sites-in-view";

const SHOWN = 6;
/** Each costs a question to the attempt store. */
const CANDIDATES = 30;

export interface CloseToLimit {
  siteId: string;
  watch: string;
  /** Left out, with `abuserId`, for a caller who may not read addresses. */
  ip?: string;
  abuserId?: string | null;
  maskedIp: string;
  attempts: number;
  limit: number;
  windowSeconds: number;
  /** Of the last attempt. */
  at: Date;
}

type Candidate = NearLimit & { network: Network; limit: number; windowSeconds: number };

/** What each count is now: 0 for someone who has been blocked or allowed since. */
export const recount = inFront("count those close to a limit", async (candidates: Candidate[]) => {
  const { chosen, database } = storesSlot.get();
  const counts: number[] = [];
  let answers = true;
  for (const { key, siteId, watch, network, windowSeconds, attempts } of candidates) {
    const now = Date.now();
    if (findBlock(siteId, network, now) || isAllowed(siteId, network, now)) counts.push(0);
    else if (!answers) counts.push(attempts);
    else {
      const store = isOwnWatch(siteId, watch) ? database : chosen;
      const asking = (async () => store.countSince?.(key, now - windowSeconds * 1000))();
      const count = await withDeadline(asking, settings().deadline / 4, "The attempt store").catch(
        () => null,
      );
      answers = count !== null;
      // A store in memory knows nothing of the attempts that another instance has counted.
      counts.push(count === 0 && !store.shared ? attempts : (count ?? attempts));
    }
    await yieldToEventLoop();
  }
  return counts;
});

/** Those who have used at least half of a limit, and are not blocked. The closest first. */
export async function closeToLimit(auth: Auth, view: View): Promise<CloseToLimit[]> {
  const stored = await db().nearLimit.findMany({
    where: { ...(await sitesInView(auth, view)), expiresAt: { gt: Date.now() } },
    orderBy: [{ share: "desc" }, { at: "desc" }],
    take: CANDIDATES,
  });
  const rulebook = rulebookSlot.get();
  const candidates = stored.flatMap((row): Candidate[] => {
    const watch = rulebook.has(row.siteId) ? rulebook.site(row.siteId).watches.get(row.watch) : undefined;
    if (!watch) return [];
    return [
      { ...row, limit: watch.limit, windowSeconds: watch.windowSeconds, network: parseNetwork(row.ip)! },
    ];
  });
  const counts = await recount(candidates);

  // The gate and the access log each keep a count of the same requests.
  const seen = new Set<string>();
  const isNew = (who: string): boolean => seen.size < seen.add(who).size;
  return candidates
    .map((row, index) => ({ ...row, attempts: Math.min(counts[index]!, row.limit) }))
    .filter(({ attempts, limit }) => attempts > 0 && attempts * 2 >= limit)
    .sort((a, b) => b.attempts / b.limit - a.attempts / a.limit)
    .filter(({ siteId, watch, abuserId, ip }) => isNew(`${siteId} ${watch} ${abuserId ?? ip}`))
    .slice(0, SHOWN)
    .map(({ siteId, watch, ip, abuserId, network, attempts, limit, windowSeconds, at }) => ({
      siteId,
      watch,
      ...(auth.can("spamReport.readAddress", { siteId }) && { ip, abuserId }),
      maskedIp: formatNetwork(maskNetwork(network)),
      attempts,
      limit,
      windowSeconds,
      at: new Date(at),
    }));
}
