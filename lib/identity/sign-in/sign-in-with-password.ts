import type { Client } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { db } from "@/lib/db";
import { underOwnWatch } from "@/lib/spam/attempts/own-watch";
import { SIGN_IN_WATCH } from "@/lib/sites/built-in";
import type { Origin } from "@/policies/subject";
import { auditFailedSignIn } from "./failed-sign-in";
import { hashingIsBusy } from "./hashing-turns";
import { verifyPassword } from "./password";
import { startSession } from "./sessions";

/** `busy`: the password was not checked, so the attempt does not count. */
export type SignInResult = { sessionId: string; userId: string } | "wrong" | "too_many_attempts" | "busy";

/** An unknown email, a deactivated account and a wrong password get the same answer at the same cost. */
export async function signInWithPassword(
  credentials: { email?: unknown; password?: unknown },
  client: Client,
  origin: Origin,
): Promise<SignInResult> {
  const result = await underOwnWatch(SIGN_IN_WATCH, client, async (cast) => {
    const email = field.email.safeParse(credentials.email).data;
    const user = email ? await db().user.findUnique({ where: { email } }) : null;
    const password = typeof credentials.password === "string" ? credentials.password : "";
    if (hashingIsBusy()) return "busy";
    const matches = await verifyPassword(password, user?.passwordHash);
    const sessionId = matches && user?.active ? await startSession(user, origin) : null;
    if (user && sessionId) return { sessionId, userId: user.id };
    await cast();
    await auditFailedSignIn(
      origin,
      !user ? "unknown_email" : user.active ? "wrong_password" : "deactivated",
      user,
    );
    return "wrong";
  });
  if (result === null || result === "busy")
    await auditFailedSignIn(origin, result ?? "too_many_attempts", null);
  return result ?? "too_many_attempts";
}
