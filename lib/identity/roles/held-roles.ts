import { type Client, db, type Role, type RolePermission } from "@/lib/db";
import { InputError } from "@/lib/errors";
import { isPermission } from "@/policies/permissions";
import type { HeldRole } from "@/policies/subject";

export const WITH_PERMISSIONS = { include: { permissions: true } } as const;

export function heldRole(role: Role & { permissions: RolePermission[] }, siteId: string | null): HeldRole {
  const permissions = role.permissions.map(({ permission }) => permission).filter(isPermission);
  return { role: role.name, siteId, permissions };
}

/** The roles of these names, held everywhere. A name that is no role gives nothing. */
export async function rolesNamed(names: readonly string[], client: Client = db()): Promise<HeldRole[]> {
  if (names.length === 0) return [];
  const roles = await client.role.findMany({ where: { name: { in: [...names] } }, ...WITH_PERMISSIONS });
  return roles.map((role) => heldRole(role, null));
}

/** What a grant or a key with this role and site would hold. */
export async function roleToGive(tx: Client, name: string, siteId: string | null): Promise<HeldRole> {
  const role = await tx.role.findUnique({ where: { name }, ...WITH_PERMISSIONS });
  if (!role) {
    const names = (await tx.role.findMany({ orderBy: { name: "asc" } })).map((known) => known.name);
    throw new InputError("role", `there is no role "${name}"; there are ${names.join(", ")}`);
  }
  if (siteId !== null && !(await tx.site.findUnique({ where: { id: siteId } }))) {
    throw new InputError("site", `there is no site "${siteId}"`);
  }
  return heldRole(role, siteId);
}
