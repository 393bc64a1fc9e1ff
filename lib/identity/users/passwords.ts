import { z } from "zod";
import type { Client as Visitor } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import { type Client, db, transaction } from "@/lib/db";
import type { Auth } from "@/policies";
import { hashPassword, newPassword } from "../sign-in/password";
import { currentPassword, provePassword } from "../sign-in/proof";
import { cancelOffersBeyond } from "./stored-offers";
import { about, byUserId, findPerson, type Person } from "./people";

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

export const changePasswordInput = z.object({ current: currentPassword, password: newPassword });

export async function changePassword(
  auth: Auth,
  { current, password }: z.output<typeof changePasswordInput>,
  visitor: Visitor,
): Promise<void> {
  await auth.authorize("account.changePassword");
  const action = "account.changePassword";
  const asOwner = await provePassword({ auth, visitor, action }, current);
  const passwordHash = await hashPassword(password);
  await asOwner(async (tx, person) => {
    await storePassword(tx, person.id, passwordHash, auth.context.subject!.sessionId);
    await audit(tx, auth.context, { action, ...about(person) });
  });
}
