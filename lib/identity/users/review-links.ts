// Whoever made a link has seen it, and can sign in as its user. So a link ends as soon as its maker could no
// longer make it: when the user's roles change, or the maker loses something.
import { audit } from "@/lib/audit/record";
import type { Client, Prisma } from "@/lib/db";
import { type Auth, authorizerFor, NO_ORIGIN } from "@/policies";
import { about, loadPeople, type Person } from "./people";
import { cancelOffersBeyond } from "./stored-offers";

/** Call it after giving these users more. A link that the giver made stays, since the giver holds what was given. */
export function reviewLinksFor(tx: Client, auth: Auth, user: Prisma.UserWhereInput): Promise<void> {
  const { kind, id } = auth.context.subject!;
  // All whom the hook admits without a sign-in share one id.
  return review(tx, auth, { user, ...(kind !== "hook" && { issuedBy: { not: id } }) });
}

/** Call it after taking something from these users. Their offers of roles end likewise. */
export async function reviewLinksFrom(tx: Client, auth: Auth, userIds: string[]): Promise<void> {
  await review(tx, auth, { issuedBy: { in: userIds } });
  const offers = await tx.roleOffer.findMany({ where: { issuedBy: { in: userIds } } });
  for (const issuedBy of new Set(offers.map((offer) => offer.issuedBy!))) {
    const [maker] = await loadPeople(tx, { where: { id: issuedBy, active: true } });
    await cancelOffersBeyond(tx, auth.context, { issuedBy }, authorizerOfMaker(maker));
  }
}

/** Call it after taking a role from this user, which may have been what let the maker manage them. */
export function reviewLinksOf(tx: Client, auth: Auth, userId: string): Promise<void> {
  return review(tx, auth, { userId });
}

async function review(tx: Client, auth: Auth, where: Prisma.AccessLinkWhereInput): Promise<void> {
  for (const { tokenHash, userId, issuedBy } of await tx.accessLink.findMany({ where })) {
    if (userId === null || issuedBy === null) continue;
    const people = await loadPeople(tx, { where: { id: { in: [userId, issuedBy] } } });
    const user = people.find(({ id }) => id === userId)!;
    const maker = people.find(({ id }) => id === issuedBy);
    if (maker?.status === "active" && authorizerOfMaker(maker).can("user.resetPassword", user)) continue;
    await tx.accessLink.delete({ where: { tokenHash } });
    await audit(tx, auth.context, { action: "user.cancelLink", ...about(user) });
  }
}

/** By grants alone: what a provider last said of the maker may be out of date. */
export function authorizerOfMaker(maker: Person | undefined): Auth {
  const subject =
    maker && ({ kind: "user", id: maker.id, label: maker.label, siteId: null, roles: maker.grants } as const);
  return authorizerFor({ subject: subject ?? null, origin: NO_ORIGIN });
}
