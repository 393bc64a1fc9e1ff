import type { Client as Visitor } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import { settings } from "@/lib/config/settings";
import { type Client, db, transaction } from "@/lib/db";
import { NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { about, findPerson, type Person } from "../users/people";
import { replaceRecoveryCodes } from "./recovery-codes";
import { type ProofInput, withProof } from "./with-proof";

export interface OwnFactor {
  since: Date;
  recoveryCodes: number;
}

export function requirement(): { required: boolean } {
  return { required: settings().requireSecondFactor };
}

export async function ownFactor(auth: Auth): Promise<OwnFactor | null> {
  await auth.authorize("secondFactor.enrol");
  const where = { userId: auth.context.subject!.id };
  const factor = await db().secondFactor.findUnique({ where, select: { createdAt: true } });
  return factor && { since: factor.createdAt, recoveryCodes: await db().recoveryCode.count({ where }) };
}

async function requireFactor(tx: Client, userId: string): Promise<void> {
  if ((await tx.secondFactor.count({ where: { userId } })) === 0)
    throw new NotFoundError("You have no second factor.");
}

export async function renewRecoveryCodes(auth: Auth, input: ProofInput, visitor: Visitor): Promise<string[]> {
  await auth.authorize("secondFactor.renewCodes");
  return withProof({ auth, visitor, action: "secondFactor.renewCodes" }, input, async (tx, userId) => {
    await requireFactor(tx, userId);
    return replaceRecoveryCodes(tx, userId);
  });
}

export async function removeSecondFactor(auth: Auth, input: ProofInput, visitor: Visitor): Promise<void> {
  await auth.authorize("secondFactor.remove", requirement());
  await withProof({ auth, visitor, action: "secondFactor.remove" }, input, async (tx, userId) => {
    await requireFactor(tx, userId);
    await tx.secondFactor.delete({ where: { userId } });
  });
}

/** For a user who has lost both the app and the recovery codes. The lost device may be signed in, so that ends. */
export function resetSecondFactor(auth: Auth, input: { id: string }): Promise<Person> {
  return transaction(async (tx) => {
    const person = await auth.authorize("user.resetSecondFactor", await findPerson(auth, input, tx));
    if (!person.hasSecondFactor) throw new NotFoundError(`${person.label} has no second factor.`);
    await tx.secondFactor.delete({ where: { userId: person.id } });
    await tx.session.deleteMany({ where: { userId: person.id } });
    // A link that was made while the factor stood would now be enough to take the account.
    await tx.accessLink.deleteMany({ where: { userId: person.id } });
    await audit(tx, auth.context, { action: "user.resetSecondFactor", ...about(person) });
    return person;
  });
}
