import { createHash } from "node:crypto";
import { z } from "zod";
import { formatNetwork, type Network } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { transaction } from "@/lib/db";
import { log } from "@/lib/runtime/log";
import { excerpt } from "@/lib/text/excerpt";

const count = z.number().int().min(0);

/** What `doorward follow` says of itself beside its events. The counts are since it started. */
export const followerInput = z.object({
  host: field.requiredText(255),
  source: field.requiredText(8192),
  lines: count,
  unreadable: count,
  events: count,
  lastLineAt: z.iso.datetime().optional(),
  ended: z.boolean().optional(),
});

/** Of one site, so that a key cannot fill the table. */
const MOST_FOLLOWERS = 500;

/** Part of counting events, which has authorized it. The events do not fail with it. */
export async function recordFollower(
  siteId: string,
  follower: z.output<typeof followerInput>,
  { callerId, visitor }: { callerId: string; visitor: Network | undefined },
): Promise<void> {
  const { host, source, lastLineAt, ended = false, ...counts } = follower;
  const id = createHash("sha256").update(`${siteId}\0${host}\0${source}`).digest("hex").slice(0, 32);
  const seenAt = new Date();
  // Its clock may be ahead.
  const lastLine =
    lastLineAt === undefined ? {} : { lastLineAt: new Date(Math.min(Date.parse(lastLineAt), +seenAt)) };
  const data = {
    ...counts,
    ended,
    seenAt,
    callerId,
    visitor: visitor && formatNetwork(visitor),
    ...lastLine,
  };
  await transaction(async (tx) => {
    if ((await tx.follower.updateMany({ where: { id }, data })).count > 0) return;
    if ((await tx.follower.count({ where: { siteId } })) >= MOST_FOLLOWERS)
      throw new Error(`The site has ${MOST_FOLLOWERS} followers already.`);
    await tx.follower.create({
      data: { id, siteId, host: excerpt(host, 255), source: excerpt(source, 500), ...data },
    });
  }).catch((err: unknown) => log().warn({ err, siteId }, "A follower could not be listed"));
}
