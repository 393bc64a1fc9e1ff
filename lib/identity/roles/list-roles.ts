import { db, type Role, type RolePermission } from "@/lib/db";
import { type Options, optionsOf, type Page, readPage } from "@/lib/db/paging";
import { siteOptions } from "@/lib/sites/list-sites";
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

/** The built-in roles first. They are fewer than any page holds. */
export async function listRoles(auth: Auth, cursor?: string, size?: number): Promise<Page<RoleSummary>> {
  await auth.authorize("role.list");
  const order = Object.keys(BUILT_IN_ROLES);
  const builtIn = async (): Promise<RoleSummary[]> =>
    (await db().role.findMany({ where: { builtIn: true }, ...WITH_PERMISSIONS }))
      .map(summaryOf)
      .sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  const where = { builtIn: false, name: { gt: cursor ?? "" } };
  const own = async (take: number): Promise<RoleSummary[]> =>
    (await db().role.findMany({ where, orderBy: { name: "asc" }, take, ...WITH_PERMISSIONS })).map(summaryOf);
  return readPage(cursor === undefined ? [builtIn, own] : own, ({ name }) => name, size);
}

export interface Choices {
  roles: Options;
  sites: Options;
  everywhere: boolean;
}

/** The roles and places that the caller can give, as a grant or as a key. */
export async function choicesFor(auth: Auth, rule: "grant.create" | "apiKey.create"): Promise<Choices> {
  const roles = await listRoles(auth);
  const may = ({ name, permissions }: RoleSummary, siteId: string | null): boolean =>
    auth.can(rule, { role: name, siteId, permissions });
  const mayAny = (siteId: string | null): boolean => roles.data.some((role) => may(role, siteId));
  const data = roles.data.filter((role) =>
    auth.context.subject!.roles.some(({ siteId }) => may(role, siteId)),
  );
  return {
    roles: optionsOf({ ...roles, data }, ({ name }) => ({ value: name, label: name })),
    sites: await siteOptions(auth, mayAny),
    everywhere: mayAny(null),
  };
}
