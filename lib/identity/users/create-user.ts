import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { type Client, transaction, type User } from "@/lib/db";
import { InputError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { hashPassword, newPassword } from "../sign-in/password";
import { authorizeGrant } from "./grants";

export const createUserInput = z.object({
  email: field.email,
  role: field.slug,
  site: field.optional(field.slug),
  password: newPassword,
});

type NewUser = z.output<typeof createUserInput>;

export async function createUser(auth: Auth, { password, ...user }: NewUser): Promise<User> {
  const passwordHash = await hashPassword(password);
  return transaction((tx) => insertUser(tx, auth, { ...user, passwordHash }));
}

export async function insertUser(
  tx: Client,
  auth: Auth,
  { email, role, site, passwordHash }: Omit<NewUser, "password"> & { passwordHash: string | null },
): Promise<User> {
  const siteId = site ?? null;
  await authorizeGrant(tx, auth, role, siteId);
  if (await tx.user.findUnique({ where: { email } }))
    throw new InputError("email", `${email} already has an account`);
  const user = await tx.user.create({
    data: { email, passwordHash, grants: { create: { roleName: role, siteId } } },
  });
  await audit(tx, auth.context, {
    action: "user.create",
    siteId,
    target: `user:${user.id}`,
    details: { user: email, role },
  });
  return user;
}
