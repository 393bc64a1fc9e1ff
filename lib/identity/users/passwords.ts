import { z } from "zod";
import type { Client as Visitor } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import { auditRefusal } from "@/lib/audit/refusals";
import { type Client, db, transaction } from "@/lib/db";
import { DoorwardError, InputError } from "@/lib/errors";
import { underOwnWatch } from "@/lib/spam/attempts/own-watch";
import { SIGN_IN_WATCH } from "@/lib/sites/built-in";
import type { Auth } from "@/policies";
import { hashPassword, newPassword, verifyPassword } from "../sign-in/password";
import { cancelOffersBeyond } from "./stored-offers";
import { about, byUserId, findPerson, loadPeople, type Person } from "./people";

/** Ends the user's links, and every sign-in but `keptSession`. */
export async function storePassword(
  tx: Client,
  userId: string,
  passwordHash: string,
  keptSession = "",
): Promise<void> {
  await tx.user.update({ where: { id: userId }, data: { passwordHash } });
  await tx.session.deleteMany({ where: { userId, id: { not: keptSession } } });
  await tx.accessLink.deleteMany({ where: { userId } });
}

export const resetPasswordInput = byUserId.extend({ password: newPassword });

export async function resetPassword(
  auth: Auth,
  { id, password }: z.output<typeof resetPasswordInput>,
): Promise<Person> {
  const passwordHash = await hashPassword(password);
  return transaction(async (tx) => {
    const person = await auth.authorize("user.resetPassword", await findPerson(auth, { id }, tx));
    await storePassword(tx, person.id, passwordHash);
    await cancelOffersBeyond(tx, auth.context, { userId: person.id }, auth);
    await audit(tx, auth.context, { action: "user.resetPassword", ...about(person) });
    return person;
  });
}

export async function hasPassword(auth: Auth): Promise<boolean> {
  if (!auth.can("account.changePassword")) return false;
  return (
    (await db().user.count({ where: { id: auth.context.subject!.id, passwordHash: { not: null } } })) > 0
  );
}

export const changePasswordInput = z.object({
  current: z.string("is required").max(1024),
  password: newPassword,
});

/** A wrong current password counts on the sign-in watch, so a borrowed sign-in is no place to guess it. */
export async function changePassword(
  auth: Auth,
  { current, password }: z.output<typeof changePasswordInput>,
  visitor: Visitor,
): Promise<void> {
  await auth.authorize("account.changePassword");
  const { id, sessionId } = auth.context.subject!;
  const action = "account.changePassword";
  const wrong = new InputError("current", "is not your password");
  const old = (await db().user.findUnique({ where: { id } }))?.passwordHash;
  const matches = await underOwnWatch(SIGN_IN_WATCH, visitor, async (cast) => {
    if (await verifyPassword(current, old)) return true;
    await cast();
    const details = { message: "The current password is wrong.", reasons: ["wrong_password"] };
    await auditRefusal(auth.context, { action, target: `user:${id}`, details });
    return false;
  });
  if (matches === null) {
    throw new DoorwardError(
      429,
      "too_many_attempts",
      "Too many failed attempts came from your address. Try again later.",
    );
  }
  if (!matches) throw wrong;

  const passwordHash = await hashPassword(password);
  await transaction(async (tx) => {
    // A reset that came in between wins.
    const [person] = await loadPeople(tx, { where: { id, active: true, passwordHash: old } });
    if (!person) throw wrong;
    await storePassword(tx, id, passwordHash, sessionId);
    await audit(tx, auth.context, { action, ...about(person) });
  });
}
