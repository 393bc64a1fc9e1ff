import { z } from "zod";
import * as field from "@/lib/config/fields";
import { installation } from "@/lib/config/settings";
import { type Client, db, transaction } from "@/lib/db";
import { NotFoundError } from "@/lib/errors";
import { systemAuth } from "@/policies";
import type { Origin } from "@/policies/subject";
import { digest, newSecret } from "../secrets";
import { hashPassword, newPassword } from "../sign-in/password";
import { insertUser } from "./create-user";
import { providerRolesOf } from "./user-subject";

const LINK_LIFE_MS = 86_400_000;

/** Any token makes a user, and that must not close the way to the first admin. So a provider's counts only as one. */
export async function hasUsers(client: Client = db()): Promise<boolean> {
  const own = { OR: [{ email: { not: null } }, { grants: { some: {} } }] };
  if (await client.user.findFirst({ where: own, select: { id: true } })) return true;
  const vouched = await client.user.findMany({ select: { providerRoles: true } });
  return vouched.some((user) => providerRolesOf(user).includes("admin"));
}

/** The link that creates the first admin, or null once there is a user. */
export async function issueSetupLink(): Promise<string | null> {
  if (await hasUsers()) return null;
  const token = newSecret();
  const data = { tokenHash: digest(token), purpose: "setup", expiresAt: new Date(Date.now() + LINK_LIFE_MS) };
  await transaction((tx) => tx.accessLink.create({ data }));
  return `${installation().url}/setup?token=${token}`;
}

export async function isSetupLink(token: string, client: Client = db()): Promise<boolean> {
  const where = { tokenHash: digest(token), purpose: "setup", expiresAt: { gt: new Date() } };
  return (await client.accessLink.findFirst({ where })) !== null && !(await hasUsers(client));
}

export const firstAdminInput = z.object({
  token: field.text(200),
  email: field.email,
  password: newPassword,
});

/** Holding the link stands for access to the server's console, so this acts as the system. */
export async function createFirstAdmin(
  origin: Origin,
  { token, email, password }: z.output<typeof firstAdminInput>,
): Promise<void> {
  const requireLink = async (client: Client): Promise<void> => {
    if (!(await isSetupLink(token, client)))
      throw new NotFoundError("This link has been used or has expired.");
  };
  await requireLink(db());
  const passwordHash = await hashPassword(password);
  await transaction(async (tx) => {
    await requireLink(tx);
    await insertUser(tx, systemAuth("setup link", origin), { email, role: "admin", passwordHash });
    await tx.accessLink.deleteMany({ where: { purpose: "setup" } });
  });
}
