import type { Client, Prisma } from "@/lib/db";
import type { Auth } from "@/policies";
import type { Context, HeldRole } from "@/policies/subject";
import { heldRole, WITH_PERMISSIONS } from "../roles/held-roles";
import { auditGrant } from "./audit-grant";
import { labelOf } from "./user-subject";

export interface Offer extends HeldRole {
  id: number;
  userId: string;
  /** The label of the user whom it waits for. */
  user: string;
  offeredBy: string;
  createdAt: Date;
}

type Where = Prisma.RoleOfferWhereInput;

export async function loadOffers(client: Client, where: Where, take?: number): Promise<Offer[]> {
  const include = { user: true, role: WITH_PERMISSIONS };
  const offers = await client.roleOffer.findMany({ where, include, orderBy: { id: "desc" }, take });
  return offers.map(({ id, userId, user, role, siteId, offeredBy, createdAt }) => ({
    ...heldRole(role, siteId),
    ...{ id, userId, offeredBy, createdAt },
    user: labelOf(user),
  }));
}

/** Ends those of the offers that `maker` could not make. */
export async function cancelOffersBeyond(
  tx: Client,
  context: Context,
  where: Where,
  maker: Auth,
): Promise<void> {
  for (const offer of await loadOffers(tx, where))
    if (!maker.can("grant.create", offer)) await endOffer(tx, context, "cancelOffer", offer);
}

export async function endOffer(tx: Client, context: Context, verb: string, offer: Offer): Promise<void> {
  await tx.roleOffer.delete({ where: { id: offer.id } });
  await auditGrant(tx, context, verb, { id: offer.userId, label: offer.user }, offer);
}
