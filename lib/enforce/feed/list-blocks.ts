import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { formatNetwork, networkOfKey } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { feedSlot } from "@/lib/db";
import { stoppingSlot } from "@/lib/runtime/stopping";
import { type Auth, siteOf } from "@/policies";
import { type Puller, recordPull } from "../enforcers/record-pull";
import { type FeedPage, readFeed } from "./read-feed";

/** Well within the time after which a reader counts as silent. */
const LONGEST_WAIT_S = 120;
const LOOK_MS = 25;

export const blocksInput = z.object({
  site: field.optional(field.slug),
  since: field.optional(field.text(200)),
  wait: field.optional(field.integer(0, 86_400)),
});

export interface BlocksPage {
  reset: boolean;
  add: { range: string; expiresAt: string | null }[];
  remove: string[];
  cursor: string;
  more: boolean;
}

/** What has changed in a site's blocks since a cursor. With `wait`, an answer with no news is held back. */
export async function listBlocks(
  auth: Auth,
  { site, since, wait = 0 }: z.output<typeof blocksInput>,
  puller: Puller,
): Promise<BlocksPage> {
  const { siteId } = await auth.authorize("address.list", { siteId: siteOf(auth, site) });
  const until = Date.now() + Math.min(wait, LONGEST_WAIT_S) * 1000;
  const isOver = (): boolean => Date.now() >= until || !!puller.signal?.aborted || !!stoppingSlot.peek();
  const feed = feedSlot.get();
  for (let cursor = since; ;) {
    const [position, asked] = [feed.position, Date.now()];
    const page = await readFeed(siteId, cursor);
    if (cursor === since)
      await recordPull(
        auth,
        siteId,
        puller.userAgent.startsWith("doorward-firewall/") ? "agent" : "script",
        puller,
      );
    if (page.reset || page.more || page.ends.size > 0 || isOver()) return present(page);
    cursor = page.cursor;
    const lapse = page.blocks.holes.nextEnd(asked);
    do await sleep(LOOK_MS);
    while (feed.position === position && Date.now() < lapse && !isOver());
    if (puller.signal?.aborted) return present(page);
    // A key that was revoked meanwhile is told nothing more.
    await (await puller.authAgain?.())?.authorize("address.list", { siteId });
  }
}

function present({ reset, ends, cursor, more }: FeedPage): BlocksPage {
  const page: BlocksPage = { reset, add: [], remove: [], cursor, more };
  for (const [key, end] of ends) {
    const range = formatNetwork(networkOfKey(key));
    if (end === null) page.remove.push(range);
    else page.add.push({ range, expiresAt: end === Infinity ? null : new Date(end).toISOString() });
  }
  return page;
}
