import { z } from "zod";
import * as field from "@/lib/config/fields";
import { type Client, containsText, db, type Prisma } from "@/lib/db";
import { readPage } from "@/lib/db/paging";
import { NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";
import type { GrantRecord } from "@/policies/grant";
import type { UserRecord } from "@/policies/user";
import { heldRole, rolesNamed } from "../roles/held-roles";
import { labelOf, providerRolesOf, WITH_GRANTS } from "./user-subject";

/** A user as the policies judge one, with every grant and no password hash. Show only `visibleGrants`. */
export interface Person extends UserRecord {
  label: string;
  name: string | null;
  issuer: string | null;
  /** `invited`: no password has been set yet. */
  status: "active" | "invited" | "deactivated";
  hasSecondFactor: boolean;
  grants: GrantRecord[];
  providerRoles: string[];
  createdAt: Date;
  lastSignInAt: Date | null;
}

/** An open invitation does not count, nor does a provider's role, which can go at any time. */
async function lastAdminId(client: Client): Promise<string | undefined> {
  const admins = await client.user.findMany({
    where: {
      active: true,
      grants: { some: { roleName: "admin", siteId: null } },
      OR: [{ passwordHash: { not: null } }, { issuer: { not: null } }],
    },
    select: { id: true },
    take: 2,
  });
  return admins.length === 1 ? admins[0]!.id : undefined;
}

/** Authorizes nothing. Before a write, read through its transaction: `lastAdmin` then holds until the commit. */
export async function loadPeople(
  client: Client,
  query: Pick<Prisma.UserFindManyArgs, "where" | "orderBy" | "take">,
): Promise<Person[]> {
  const users = await client.user.findMany({
    ...query,
    include: { ...WITH_GRANTS.include, secondFactor: { select: { userId: true } } },
  });
  const lastAdmin = await lastAdminId(client);
  const vouched = await rolesNamed([...new Set(users.flatMap(providerRolesOf))], client);
  return users.map((user) => {
    const { id, email, name, issuer, createdAt, lastSignInAt } = user;
    const providerRoles = providerRolesOf(user);
    const grants = user.grants.map(({ id: grantId, role, siteId }) => ({
      ...heldRole(role, siteId),
      id: grantId,
      lastAdmin: id === lastAdmin && role.name === "admin" && siteId === null,
    }));
    return {
      ...{ id, email, name, issuer, createdAt, lastSignInAt, grants, providerRoles },
      label: labelOf(user),
      hasSecondFactor: user.secondFactor !== null,
      status: !user.active ? "deactivated" : (user.passwordHash ?? issuer) === null ? "invited" : "active",
      roles: [...grants, ...vouched.filter(({ role }) => providerRoles.includes(role))],
      lastAdmin: id === lastAdmin,
    };
  });
}

export const byUserId = z.object({ id: field.requiredText(254) });

/** By id or by email. A user outside the caller's scope is not found, like one who does not exist. */
export async function findPerson(auth: Auth, { id }: { id: string }, client: Client = db()): Promise<Person> {
  const where = { ...auth.scope("user.show"), OR: [{ id }, { email: id.toLowerCase() }] };
  const [person] = await loadPeople(client, { where });
  if (!person) throw new NotFoundError("There is no such user.");
  return person;
}

export const listPeopleInput = z.object({
  q: field.optional(field.text(200)),
  cursor: field.optional(field.text(100)),
  site: field.optional(field.slug),
});

/** In the order in which they were created. */
export async function listPeople(
  auth: Auth,
  { q, cursor }: { q?: string | undefined; cursor?: string | undefined },
): Promise<{ people: Person[]; nextCursor: string | null }> {
  await auth.authorize("user.list");
  const where = {
    ...auth.scope("user.show"),
    ...(cursor && { id: { gt: cursor } }),
    ...(q && { OR: ["email", "claimedEmail", "name"].map((column) => ({ [column]: containsText(q) })) }),
  };
  const { data, nextCursor } = await readPage(
    (take) => loadPeople(db(), { where, orderBy: { id: "asc" }, take }),
    ({ id }) => id,
  );
  return { people: data, nextCursor };
}

/** The roles that the caller may see of a user: those of the sites whose users the caller manages. */
export function visibleGrants(auth: Auth, person: Person): Pick<Person, "grants" | "providerRoles"> {
  return {
    grants: auth.filter("grant.manage", person.grants),
    providerRoles: auth.can("grant.manage", { siteId: null }) ? person.providerRoles : [],
  };
}

/** For the audit log. What happens to a user who belongs to one site is that site's event. */
export function about(person: Person): { siteId: string | null; target: string; details: { user: string } } {
  const sites = [...new Set(person.roles.map(({ siteId }) => siteId))];
  const siteId = sites.length === 1 ? sites[0]! : null;
  return { siteId, target: `user:${person.id}`, details: { user: person.label } };
}
