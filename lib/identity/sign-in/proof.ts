// Someone who is signed in shows that the account is theirs, so that a borrowed sign-in cannot be made to last.
import { z } from "zod";
import type { Client as Visitor } from "@/lib/address";
import { auditRefusal } from "@/lib/audit/refusals";
import { type Client, db, transaction } from "@/lib/db";
import { DoorwardError, InputError } from "@/lib/errors";
import { SIGN_IN_WATCH } from "@/lib/sites/built-in";
import { underOwnWatch } from "@/lib/spam/attempts/own-watch";
import type { Auth } from "@/policies";
import type { CodeRefusal } from "../second-factor/spend-code";
import { loadPeople, type Person } from "../users/people";
import { FAILURES } from "./failed-sign-in";
import { verifyPassword } from "./password";

export const currentPassword = z.string("is required").max(1024);

export interface Proof {
  auth: Auth;
  visitor: Visitor;
  /** For the audit log. */
  action: string;
}

type Refusal = "wrong_password" | CodeRefusal;

const PROBLEMS: Record<Refusal, [field: string, problem: string]> = {
  wrong_password: ["current", "is not your password"],
  code_required: ["code", "is required"],
  wrong_code: ["code", "is wrong, or has been used. Wait for the next one"],
  codes_paused: ["code", "is not checked for an hour, after too many wrong ones. Use a recovery code"],
};

/** A wrong guess counts on the sign-in watch, so a borrowed sign-in is no place to guess. */
export async function asGuess<T extends object>(
  { auth, visitor, action }: Proof,
  guess: () => Promise<T | Refusal>,
): Promise<T> {
  const result = await underOwnWatch(SIGN_IN_WATCH, visitor, async (cast) => {
    const outcome = await guess();
    if (typeof outcome !== "string") return outcome;
    if (outcome !== "code_required") {
      await cast();
      const details = { message: FAILURES[outcome], reasons: [outcome] };
      await auditRefusal(auth.context, { action, target: `user:${auth.context.subject!.id}`, details });
    }
    throw new InputError(...PROBLEMS[outcome]);
  });
  if (result !== null) return result;
  const message = "Too many failed attempts came from your address. Try again later.";
  throw new DoorwardError(429, "too_many_attempts", message);
}

/** Checks the password, and gives a transaction that runs only while it is still the account's. */
export async function provePassword(
  proof: Proof,
  password: string,
): Promise<<T>(work: (tx: Client, person: Person) => Promise<T>) => Promise<T>> {
  const { id } = proof.auth.context.subject!;
  const { passwordHash } = await asGuess(proof, async () => {
    const user = await db().user.findUnique({ where: { id } });
    return (await verifyPassword(password, user?.passwordHash)) ? user! : "wrong_password";
  });
  return (work) =>
    transaction(async (tx) => {
      // A reset that came in between wins.
      const [person] = await loadPeople(tx, { where: { id, active: true, passwordHash } });
      if (!person) throw new InputError(...PROBLEMS.wrong_password);
      return work(tx, person);
    });
}
