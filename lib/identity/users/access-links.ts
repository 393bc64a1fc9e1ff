import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { type Client, db, transaction } from "@/lib/db";
import { InputError, NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";
import type { Context, Origin } from "@/policies/subject";
import { digest, newSecret } from "../secrets";
import { hashPassword, newPassword } from "../sign-in/password";
import { createUserInput, insertUser } from "./create-user";
import { addGrant, authorizeGrant } from "./grants";
import { storePassword } from "./passwords";
import { about, findPerson, loadPeople } from "./people";
import { authorizerOfMaker } from "./review-links";
import { cancelOffersBeyond } from "./stored-offers";

const LIFE_MS = { invite: 7 * 86_400_000, reset: 86_400_000 };

/** Gives the link's path. A user has one link at most, and only its hash is stored. */
async function issueLink(
  tx: Client,
  auth: Auth,
  userId: string,
  purpose: keyof typeof LIFE_MS,
): Promise<string> {
  const token = newSecret();
  const { kind, id } = auth.context.subject!;
  await tx.accessLink.deleteMany({ where: { userId } });
  await tx.accessLink.create({
    data: {
      tokenHash: digest(token),
      purpose,
      userId,
      issuedBy: kind === "system" ? null : id,
      expiresAt: new Date(Date.now() + LIFE_MS[purpose]),
    },
  });
  return `/set-password?token=${token}`;
}

export const inviteInput = createUserInput
  .omit({ password: true })
  .extend({ grantIfExists: field.optional(field.flag) });

/**
 * An email that has an account gets no link, which would hand that account to the inviter. It is given or
 * offered the role only when that is asked for: emails are not verified, so the account may not be the person's whom the inviter means.
 */
export function inviteUser(auth: Auth, input: z.output<typeof inviteInput>): Promise<string | null> {
  const { email, role, site = null } = input;
  return transaction(async (tx) => {
    await authorizeGrant(tx, auth, role, site);
    const [known] = await loadPeople(tx, { where: { email } });
    if (!known) {
      const user = await insertUser(tx, auth, { ...input, passwordHash: null });
      return issueLink(tx, auth, user.id, "invite");
    }
    if (!input.grantIfExists) throw new InputError("email", `${email} already has an account`);
    if (known.status === "deactivated") throw new InputError("email", `${email} has a deactivated account`);
    await addGrant(tx, auth, known, role, site);
    return null;
  });
}

/** The present password works until the link is used. */
export function issuePasswordLink(auth: Auth, input: { id: string }): Promise<string> {
  return transaction(async (tx) => {
    const person = await auth.authorize("user.resetPassword", await findPerson(auth, input, tx));
    if (person.status === "deactivated")
      throw new InputError("id", "is deactivated; reactivate the user first");
    await audit(tx, auth.context, { action: "user.issueLink", ...about(person) });
    return issueLink(tx, auth, person.id, person.status === "invited" ? "invite" : "reset");
  });
}

export interface OpenLink {
  purpose: string;
  userId: string;
  email: string;
}

export async function readLink(token: string, client: Client = db()): Promise<OpenLink | null> {
  const link = await client.accessLink.findFirst({
    where: { tokenHash: digest(token), expiresAt: { gt: new Date() }, user: { active: true } },
    include: { user: true },
  });
  return link?.user?.email ? { purpose: link.purpose, userId: link.user.id, email: link.user.email } : null;
}

export const redeemInput = z.object({ token: field.text(200), password: newPassword });

export async function redeemLink(
  origin: Origin,
  { token, password }: z.output<typeof redeemInput>,
): Promise<void> {
  const requireLink = async (client: Client): Promise<OpenLink> => {
    const link = await readLink(token, client);
    if (!link) throw new NotFoundError("This link has been used or has expired.");
    return link;
  };
  await requireLink(db());
  const passwordHash = await hashPassword(password);
  await transaction(async (tx) => {
    const { purpose, userId: id, email } = await requireLink(tx);
    const [person] = await loadPeople(tx, { where: { id } });
    const context: Context = { subject: { kind: "user", id, label: email, siteId: null, roles: [] }, origin };
    const { issuedBy } = await tx.accessLink.findUniqueOrThrow({ where: { tokenHash: digest(token) } });
    if (issuedBy !== null) {
      const [maker] = await loadPeople(tx, { where: { id: issuedBy } });
      // Whoever has a user's password set can accept offers in their name.
      await cancelOffersBeyond(tx, context, { userId: id }, authorizerOfMaker(maker));
    }
    await storePassword(tx, id, passwordHash);
    await audit(tx, context, {
      action: purpose === "invite" ? "user.acceptInvite" : "user.resetPassword",
      ...about(person!),
    });
  });
}
