import type { Client } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { db, transaction, type User } from "@/lib/db";
import { underOwnWatch } from "@/lib/spam/attempts/own-watch";
import { SIGN_IN_WATCH } from "@/lib/sites/built-in";
import type { Origin } from "@/policies/subject";
import { type CodeRefusal, spendCode } from "../second-factor/spend-code";
import { auditFailedSignIn } from "./failed-sign-in";
import { hashingIsBusy } from "./hashing-turns";
import { verifyPassword } from "./password";
import { insertSession, isUnchanged } from "./sessions";

interface Started {
  sessionId: string;
  userId: string;
}

/** `busy` and `code_required` are no wrong guess, so they do not count. */
export type SignInRefusal = "wrong" | "too_many_attempts" | "busy" | CodeRefusal;

const textOf = (given: unknown): string => (typeof given === "string" ? given : "");

/** An unknown email, a deactivated account and a wrong password get the same answer at the same cost. */
export async function signInWithPassword(
  credentials: { email?: unknown; password?: unknown; code?: unknown },
  client: Client,
  origin: Origin,
): Promise<Started | SignInRefusal> {
  const result = await underOwnWatch(SIGN_IN_WATCH, client, async (cast) => {
    const email = field.email.safeParse(credentials.email).data;
    const user = email ? await db().user.findUnique({ where: { email } }) : null;
    if (hashingIsBusy()) return "busy";
    const matches = await verifyPassword(textOf(credentials.password), user?.passwordHash);
    const outcome = matches && user?.active ? await start(user, textOf(credentials.code), origin) : "wrong";
    if (typeof outcome !== "string" || outcome === "code_required") return outcome;
    await cast();
    const cause = !user ? "unknown_email" : user.active ? "wrong_password" : "deactivated";
    await auditFailedSignIn(origin, outcome === "wrong" ? cause : outcome, user);
    return outcome;
  });
  if (result === null || result === "busy")
    await auditFailedSignIn(origin, result ?? "too_many_attempts", null);
  return result ?? "too_many_attempts";
}

/** In one transaction, so that no sign-in slips past a second factor that is turned on meanwhile. */
function start(user: User, code: string, origin: Origin): Promise<Started | "wrong" | CodeRefusal> {
  return transaction(async (tx) => {
    if (!(await isUnchanged(tx, user))) return "wrong";
    const verdict = await spendCode(tx, user.id, code);
    if (typeof verdict === "string") return verdict;
    const method = verdict.taken === "no code" ? "password" : `password and ${verdict.taken}`;
    return { sessionId: await insertSession(tx, user, origin, { method }), userId: user.id };
  });
}
