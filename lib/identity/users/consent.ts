// Who may reset or deactivate an account follows from the roles that it holds. A grant could therefore bring an
// account into the giver's reach, or take it out of someone else's. Such a grant is only offered to its user.
import type { Client } from "@/lib/db";
import type { Auth } from "@/policies";
import type { HeldRole } from "@/policies/subject";
import type { Person } from "./people";

export async function needsConsent(
  tx: Client,
  auth: Auth,
  person: Person,
  given: HeldRole,
): Promise<boolean> {
  if (person.id === auth.context.subject!.id || auth.can("grant.impose")) return false;
  // By grants alone: a provider's role can go at any time.
  const alreadyThere = person.grants.some(({ siteId }) => siteId === given.siteId);
  return !(auth.can("user.reactivate", person) && alreadyThere && (await everyManagerHolds(tx, given)));
}

/** If so, all who manage an account on the role's site still do once it holds the role. */
async function everyManagerHolds(tx: Client, { permissions }: HeldRole): Promise<boolean> {
  const lacking = permissions.map((permission) => ({ permissions: { none: { permission } } }));
  const where = { permissions: { some: { permission: "users.manage" } }, OR: lacking };
  return (await tx.role.findFirst({ where })) === null;
}
