import type { z } from "zod";
import { audit } from "@/lib/audit/record";
import { db, type Enforcer as Row, transaction } from "@/lib/db";
import { NotFoundError } from "@/lib/errors";
import type { Warning } from "@/lib/runtime/warnings";
import type { byFollower } from "@/lib/spam/followers/followers";
import { isSilent, SILENCE } from "@/lib/spam/followers/silence";
import { type Auth, siteOf } from "@/policies";
import type { EnforcerKind } from "./record-pull";

export type Enforcer = Omit<Row, "kind" | "cursor"> & { kind: EnforcerKind; silent: boolean };

/** The others call when they please, so their silence says nothing. */
const EXPECTED: Record<string, string> = { agent: "firewall agent", bouncer: "bouncer" };

export const isMissed = (row: Pick<Row, "kind" | "seenAt">): boolean => row.kind in EXPECTED && isSilent(row);

export async function listEnforcers(auth: Auth, { siteId }: { siteId: string }): Promise<Enforcer[]> {
  await auth.authorize("watch.manage", { siteId });
  const rows = await db().enforcer.findMany({
    where: { siteId },
    orderBy: [{ caller: "asc" }, { ip: "asc" }],
  });
  return rows.map(({ cursor, ...row }) => ({
    ...row,
    kind: row.kind as EnforcerKind,
    silent: isMissed(row),
  }));
}

/** One that is still running lists itself again. */
export async function forgetEnforcer(auth: Auth, { site, id }: z.output<typeof byFollower>): Promise<void> {
  const { siteId } = await auth.authorize("watch.manage", { siteId: siteOf(auth, site) });
  await transaction(async (tx) => {
    const details = await tx.enforcer.findFirst({
      where: { id, siteId },
      select: { kind: true, caller: true },
    });
    if (!details) throw new NotFoundError("There is no such firewall or bouncer.");
    await tx.enforcer.delete({ where: { id } });
    await audit(tx, auth.context, { action: "enforcer.forget", siteId, target: `enforcer:${id}`, details });
  });
}

export async function enforcerWarnings(): Promise<Warning[]> {
  const rows = await db().enforcer.findMany({ where: { kind: { in: Object.keys(EXPECTED) } } });
  const [what, advice] = SILENCE;
  return rows.filter(isSilent).map(({ id, kind, ip, caller, siteId }) => ({
    part: `enforcer ${id}`,
    message: `The ${EXPECTED[kind]} at ${ip} (${caller}) ${what}, so it misses the new and lifted blocks of the site "${siteId}".`,
    advice,
  }));
}
