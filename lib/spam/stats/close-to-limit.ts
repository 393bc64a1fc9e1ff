import { formatNetwork, maskNetwork, type Network, parseNetwork } from "@/lib/address";
import { db } from "@/lib/db";
import { inFront } from "@/lib/runtime/in-front";
import type { Auth } from "@/policies";
import { findBlock, isAllowed } from "../blocklist/lookup";
import { rulebookSlot } from "../blocklist/rulebook";
import { CLOSEST_KEPT } from "./closest";
import { sitesInView, type View } from "./sites-in-view";

const SHOWN = 6;

export interface CloseToLimit {
  siteId: string;
  watch: string;
  /** Left out, with `abuserId`, for a caller who may not read addresses. */
  ip?: string;
  abuserId?: string | null;
  maskedIp: string;
  /** In the window at the last attempt, which was made `at`. */
  attempts: number;
  limit: number;
  windowSeconds: number;
  at: Date;
}

/** Since they were counted, they may have been blocked or allowed. */
export const stillCounted = inFront("find who is still counted", (visitors: [string, Network][]) =>
  visitors.map(([siteId, network]) => !findBlock(siteId, network) && !isAllowed(siteId, network, Date.now())),
);

/** Those who have used at least half of a limit, and are not blocked. The closest first. */
export async function closeToLimit(auth: Auth, view: View): Promise<CloseToLimit[]> {
  const stored = await db().nearLimit.findMany({
    where: { ...(await sitesInView(auth, view)), expiresAt: { gt: Date.now() } },
    orderBy: [{ share: "desc" }, { at: "desc" }],
    take: CLOSEST_KEPT,
  });
  const rulebook = rulebookSlot.get();
  const rows = stored.flatMap((row) => {
    const watch = rulebook.has(row.siteId) && rulebook.site(row.siteId).watches.get(row.watch);
    // The watch may have been changed.
    if (!watch || row.attempts * 2 < watch.limit || row.at + watch.windowSeconds * 1000 <= Date.now())
      return [];
    return { ...row, limit: watch.limit, windowSeconds: watch.windowSeconds, network: parseNetwork(row.ip)! };
  });
  const counted = await stillCounted(rows.map(({ siteId, network }) => [siteId, network]));

  // The gate and the access log each keep a count of the same requests.
  const seen = new Set<string>();
  const isNew = (who: string): boolean => seen.size < seen.add(who).size;
  return rows
    .filter((row, index) => counted[index] && isNew(`${row.siteId} ${row.watch} ${row.abuserId ?? row.ip}`))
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
