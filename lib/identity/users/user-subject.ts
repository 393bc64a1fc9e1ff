import type { Prisma, User } from "@/lib/db";
import type { Subject } from "@/policies/subject";
import { heldRole, rolesNamed, WITH_PERMISSIONS } from "../roles/held-roles";

export const WITH_GRANTS = { include: { grants: { include: { role: WITH_PERMISSIONS } } } } as const;

export type UserWithGrants = Prisma.UserGetPayload<typeof WITH_GRANTS>;

export function labelOf(user: User): string {
  if (user.email) return user.email;
  // Marked, since a provider's user can claim the email of someone else.
  return `${user.claimedEmail ?? user.name ?? user.issuerSubject} (SSO)`;
}

export function providerRolesOf({ providerRoles }: { providerRoles: Prisma.JsonValue }): string[] {
  return (providerRoles ?? []) as string[];
}

/** The user's grants, joined with the roles that an identity provider vouches for. Null once deactivated. */
export async function userSubject(
  user: UserWithGrants,
  providerRoles: string[] = [],
): Promise<Subject | null> {
  if (!user.active) return null;
  const granted = user.grants.map(({ role, siteId }) => heldRole(role, siteId));
  const roles = [...granted, ...(await rolesNamed(providerRoles))];
  const hasPassword = user.passwordHash !== null;
  return { kind: "user", id: user.id, label: labelOf(user), siteId: null, roles, hasPassword };
}
