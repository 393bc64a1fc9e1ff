import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { db, type Prisma, transaction } from "@/lib/db";
import { NotFoundError } from "@/lib/errors";
import { MINUTE } from "@/lib/runtime/job";
import type { Warning } from "@/lib/runtime/warnings";
import { type Auth, siteOf } from "@/policies";
import { isSilent, SILENCE } from "./silence";

type Row = Omit<Prisma.FollowerGetPayload<object>, "visitor">;
export type Trouble = "silent" | "confused" | "idle";
export type Follower = Row & { trouble: Trouble | null };

const IDLE_MS = 24 * 60 * MINUTE;

export const TROUBLES: Record<Trouble, [string, string]> = {
  silent: SILENCE,
  confused: ["understands none of its lines", "Give it --log-format or --filter."],
  idle: ["has had no line for a day", "Check that the service still writes to that log."],
};

export function troubleOf({ ended, seenAt, lines, unreadable, lastLineAt, createdAt }: Row): Trouble | null {
  if (ended) return null;
  if (isSilent({ seenAt })) return "silent";
  if (lines > 0 && unreadable === lines) return "confused";
  return Date.now() - +(lastLineAt ?? createdAt) > IDLE_MS ? "idle" : null;
}

export async function listFollowers(auth: Auth, { siteId }: { siteId: string }): Promise<Follower[]> {
  await auth.authorize("watch.manage", { siteId });
  const rows = await db().follower.findMany({
    where: { siteId },
    // Managing watches is no right to read addresses.
    omit: { visitor: true },
    orderBy: [{ host: "asc" }, { source: "asc" }],
  });
  return rows.map((row) => ({ ...row, trouble: troubleOf(row) }));
}

export const byFollower = z.object({ site: field.optional(field.slug), id: field.requiredText(64) });

/** One that is still running lists itself again. */
export async function forgetFollower(auth: Auth, { site, id }: z.output<typeof byFollower>): Promise<void> {
  const { siteId } = await auth.authorize("watch.manage", { siteId: siteOf(auth, site) });
  await transaction(async (tx) => {
    const details = await tx.follower.findFirst({
      where: { id, siteId },
      select: { host: true, source: true },
    });
    if (!details) throw new NotFoundError("There is no such follower.");
    await tx.follower.delete({ where: { id } });
    await audit(tx, auth.context, { action: "follower.forget", siteId, target: `follower:${id}`, details });
  });
}

export async function followerWarnings(): Promise<Warning[]> {
  return (await db().follower.findMany()).flatMap((row) => {
    const trouble = troubleOf(row);
    if (trouble === null) return [];
    const [what, advice] = TROUBLES[trouble];
    const message = `The follower of ${row.source} on ${row.host} ${what}, so the site "${row.siteId}" counts nothing from that log.`;
    return { part: `follower ${row.id}`, message, advice };
  });
}
