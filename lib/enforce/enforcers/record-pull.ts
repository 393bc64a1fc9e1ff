import { createHash } from "node:crypto";
import { transaction } from "@/lib/db";
import { DoorwardError } from "@/lib/errors";
import { keptFields } from "@/lib/events";
import { log } from "@/lib/runtime/log";
import { actorOf, type Auth } from "@/policies";

/** `script`: any other reader of the feed. `lookup`: a bouncer that asks about each visitor. */
export type EnforcerKind = "agent" | "script" | "bouncer" | "lookup";

/** The request of a program that reads blocks. */
export interface Puller {
  ip: string;
  userAgent: string;
  signal?: AbortSignal;
  /** Checks its credentials again, after a wait. */
  authAgain?: () => Promise<Auth>;
}

/** Of one site, so that a key cannot fill the table. */
export const MOST_ENFORCERS = 2000;
const SAVE_EVERY_MS = 10_000;

export function enforcerId(auth: Auth, siteId: string, kind: EnforcerKind, { ip }: Puller): string {
  const parts = [siteId, auth.context.subject?.id, ip, kind];
  return createHash("sha256").update(parts.join("\0")).digest("hex").slice(0, 32);
}

let savedLately = new Set<string>();
let savedSince = 0;

/** Now and then, since pulls may come many times a second. The pull does not fail with it. */
export async function recordPull(
  auth: Auth,
  siteId: string,
  kind: EnforcerKind,
  puller: Puller,
): Promise<void> {
  if (Date.now() - savedSince > SAVE_EVERY_MS) [savedLately, savedSince] = [new Set(), Date.now()];
  const name = `${siteId} ${auth.context.subject?.id} ${puller.ip} ${kind}`;
  if (savedLately.has(name)) return;
  savedLately.add(name);
  await savePull(auth, siteId, kind, puller, { seenAt: new Date() }).catch((err: unknown) =>
    log().warn({ err, siteId }, "A reader of blocks could not be listed"),
  );
}

export function savePull(
  auth: Auth,
  siteId: string,
  kind: EnforcerKind,
  puller: Puller,
  state: { seenAt: Date; cursor?: string },
): Promise<void> {
  const id = enforcerId(auth, siteId, kind, puller);
  const data = {
    ...state,
    caller: actorOf(auth),
    callerId: auth.context.subject?.id,
    userAgent: keptFields(puller).userAgent!,
  };
  return transaction(async (tx) => {
    if ((await tx.enforcer.updateMany({ where: { id }, data })).count > 0) return;
    if ((await tx.enforcer.count({ where: { siteId } })) >= MOST_ENFORCERS) {
      const message = `The site lists ${MOST_ENFORCERS} firewalls and bouncers already. Forget some.`;
      throw new DoorwardError(429, "too_many_enforcers", message);
    }
    await tx.enforcer.create({ data: { id, siteId, kind, ip: puller.ip, ...data } });
  });
}
