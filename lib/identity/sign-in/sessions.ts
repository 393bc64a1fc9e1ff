import { decode } from "next-auth/jwt";
import { audit } from "@/lib/audit/record";
import { installation, settings } from "@/lib/config/settings";
import { type Client, db, transaction, type User } from "@/lib/db";
import type { Origin, Subject } from "@/policies/subject";
import { newSecret } from "../secrets";
import { labelOf, providerRolesOf, userSubject, WITH_GRANTS } from "../users/user-subject";

export const SESSION_LIFE_MS = 14 * 86_400_000;
/** Short, since the roles are those that the provider gave at the sign-on. */
const SIGN_ON_LIFE_MS = 8 * 3_600_000;

export interface SignedIn {
  user: User;
  subject: Subject;
  /** The installation requires a second factor, and this user has a password without one. */
  mustEnrol?: boolean;
}

export function sessionCookieName(secure: boolean): string {
  return `${secure ? "__Secure-" : ""}doorward.session`;
}

/** False when `user` has been deactivated or given another password since it was read. */
export async function isUnchanged(tx: Client, { id, passwordHash }: User): Promise<boolean> {
  return (await tx.user.count({ where: { id, active: true, passwordHash } })) > 0;
}

/** Gives the id for the cookie. */
export async function insertSession(
  tx: Client,
  user: User,
  origin: Origin,
  { method, providerRoles }: { method: string; providerRoles?: string[] },
): Promise<string> {
  await tx.user.update({ where: { id: user.id }, data: { lastSignInAt: new Date() } });
  const expiresAt = new Date(Date.now() + (providerRoles ? SIGN_ON_LIFE_MS : SESSION_LIFE_MS));
  const session = await tx.session.create({
    data: { id: newSecret(), userId: user.id, expiresAt, providerRoles },
  });
  const subject: Subject = { kind: "user", id: user.id, label: labelOf(user), siteId: null, roles: [] };
  await audit(
    tx,
    { subject, origin },
    { action: "session.create", target: `user:${user.id}`, details: { method } },
  );
  return session.id;
}

export async function endSession(sessionId: string): Promise<void> {
  await transaction((tx) => tx.session.deleteMany({ where: { id: sessionId } }));
}

/** Reads the user and the roles afresh, so a demotion or a deactivation holds from the next request. */
export async function readSession(
  cookies: string | null | undefined,
  secure: boolean,
): Promise<SignedIn | null> {
  const prefix = `${sessionCookieName(secure)}=`;
  const token = cookies?.split(/;\s*/).find((cookie) => cookie.startsWith(prefix));
  if (!token) return null;
  const claims = await decode({ token: token.slice(prefix.length), secret: installation().secret }).catch(
    () => null,
  );
  if (typeof claims?.sessionId !== "string") return null;
  const session = await db().session.findFirst({
    where: { id: claims.sessionId, expiresAt: { gt: new Date() } },
    include: { user: WITH_GRANTS },
  });
  const subject = session && (await userSubject(session.user, providerRolesOf(session)));
  if (!session || !subject) return null;
  const { user } = session;
  const mustEnrol =
    subject.hasPassword &&
    settings().requireSecondFactor &&
    (await db().secondFactor.count({ where: { userId: user.id } })) === 0;
  return { user, subject: { ...subject, sessionId: session.id }, mustEnrol };
}

/** Drops the sessions and links that have run out. */
export async function pruneSessions(): Promise<void> {
  const where = { expiresAt: { lt: new Date() } };
  await transaction(async (tx) => {
    await tx.session.deleteMany({ where });
    await tx.accessLink.deleteMany({ where });
  });
}
