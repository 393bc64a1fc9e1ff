import { z } from "zod";
import * as field from "@/lib/config/fields";
import { type Client, db, transaction } from "@/lib/db";
import { InputError, NotFoundError } from "@/lib/errors";
import { actorOf, type Auth } from "@/policies";
import type { HeldRole } from "@/policies/subject";
import type { GrantRecord } from "@/policies/grant";
import { roleToGive } from "../roles/held-roles";
import { auditGrant } from "./audit-grant";
import { needsConsent } from "./consent";
import { reviewLinksFor, reviewLinksFrom, reviewLinksOf } from "./review-links";
import { byUserId, findPerson, type Person } from "./people";

/** `id` is the user's. No site means everywhere. */
export const grantInput = byUserId.extend({ role: field.slug, site: field.optional(field.slug) });

type GrantInput = z.output<typeof grantInput>;

/** Where a grant or a key would hold, for the guard of its action. */
export function placeOf(_auth: Auth, { site }: { site?: string | undefined }): { siteId: string | null } {
  return { siteId: site ?? null };
}

/** Asks about the site first, so that nobody learns which sites exist beyond their own. */
export async function authorizeGrant(
  tx: Client,
  auth: Auth,
  role: string,
  siteId: string | null,
): Promise<HeldRole> {
  await auth.authorize("grant.manage", { siteId });
  return auth.authorize("grant.create", await roleToGive(tx, role, siteId));
}

/** `offered`: it holds once the user accepts it. */
export type Given = "granted" | "offered";

export function grantRole(auth: Auth, { id, role, site }: GrantInput): Promise<Given> {
  return transaction(async (tx) =>
    addGrant(tx, auth, await findPerson(auth, { id }, tx), role, site ?? null),
  );
}

export async function addGrant(
  tx: Client,
  auth: Auth,
  person: Person,
  role: string,
  siteId: string | null,
): Promise<Given> {
  const given = await authorizeGrant(tx, auth, role, siteId);
  // The unique index does not bind grants that hold everywhere, since their site is NULL.
  if (person.grants.some((held) => held.role === role && held.siteId === siteId)) {
    throw new InputError(
      "role",
      `${person.label} already holds ${role} ${siteId ? `on ${siteId}` : "everywhere"}`,
    );
  }
  const data = { userId: person.id, roleName: role, siteId };
  await tx.roleOffer.deleteMany({ where: data });
  if (await needsConsent(tx, auth, person, given)) {
    await tx.roleOffer.create({
      data: { ...data, offeredBy: actorOf(auth), issuedBy: auth.context.subject!.id },
    });
    await auditGrant(tx, auth.context, "offer", person, given);
    return "offered";
  }
  await tx.grant.create({ data });
  await auditGrant(tx, auth.context, "create", person, given);
  await reviewLinksFor(tx, auth, { id: person.id });
  return "granted";
}

async function findGrant(
  auth: Auth,
  { id, role, site }: GrantInput,
  client: Client = db(),
): Promise<{ person: Person; grant: GrantRecord }> {
  const { siteId } = await auth.authorize("grant.manage", { siteId: site ?? null });
  const person = await findPerson(auth, { id }, client);
  const grant = person.grants.find((held) => held.role === role && held.siteId === siteId);
  if (!grant)
    throw new NotFoundError(`${person.label} does not hold ${role} ${site ? `on ${site}` : "everywhere"}.`);
  return { person, grant };
}

export function revokeRole(auth: Auth, input: GrantInput): Promise<void> {
  return transaction(async (tx) => {
    const { person, grant } = await findGrant(auth, input, tx);
    await auth.authorize("grant.revoke", grant);
    await tx.grant.delete({ where: { id: grant.id } });
    await auditGrant(tx, auth.context, "revoke", person, grant);
    await reviewLinksFrom(tx, auth, [person.id]);
    await reviewLinksOf(tx, auth, person.id);
  });
}
