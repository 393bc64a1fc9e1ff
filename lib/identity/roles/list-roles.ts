import { db, type Role, type RolePermission } from "@/lib/db";
import { listSites } from "@/lib/sites/list-sites";
import type { Auth } from "@/policies";
import { BUILT_IN_ROLES } from "@/policies/permissions";
import type { RoleRecord } from "@/policies/role";
import { heldRole, WITH_PERMISSIONS } from "./held-roles";

export interface RoleSummary extends RoleRecord {
  description: string;
}

export function summaryOf(role: Role & { permissions: RolePermission[] }): RoleSummary {
  return { ...role, permissions: heldRole(role, null).permissions };
}

/** The built-in roles first. */
export async function listRoles(auth: Auth): Promise<RoleSummary[]> {
  await auth.authorize("role.list");
  const roles = await db().role.findMany({ orderBy: { name: "asc" }, ...WITH_PERMISSIONS });
  const builtIn = Object.keys(BUILT_IN_ROLES);
  const rank = (role: Role): number => (role.builtIn ? builtIn.indexOf(role.name) : builtIn.length);
  return roles.toSorted((a, b) => rank(a) - rank(b)).map(summaryOf);
}

export interface Choices {
  roles: string[];
  /** A null id is everywhere. */
  places: { id: string | null; name: string }[];
}

/** The roles and places that the caller can give, as a grant or as a key. */
export async function choicesFor(auth: Auth, rule: "grant.create" | "apiKey.create"): Promise<Choices> {
  const roles = await listRoles(auth);
  const places = [...(await listSites(auth)), { id: null, name: "Everywhere" }];
  const may = ({ name, permissions }: RoleSummary, siteId: string | null): boolean =>
    auth.can(rule, { role: name, siteId, permissions });
  return {
    roles: roles.filter((role) => places.some(({ id }) => may(role, id))).map(({ name }) => name),
    places: places
      .filter(({ id }) => roles.some((role) => may(role, id)))
      .map(({ id, name }) => ({ id, name })),
  };
}
