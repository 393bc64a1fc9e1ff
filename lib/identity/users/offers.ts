import { z } from "zod";
import * as field from "@/lib/config/fields";
import { type Client, db, type Prisma, transaction } from "@/lib/db";
import { type Page, readPage } from "@/lib/db/paging";
import { NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { reviewLinksFor } from "./review-links";
import { endOffer, loadOffers, type Offer } from "./stored-offers";

export const byOfferId = z.object({ id: field.integer(1, 2 ** 31 - 1) });

type Where = Prisma.RoleOfferWhereInput;

/** Newest first: the offers to the caller, or those on the sites whose users the caller manages. */
export function listOffers(
  auth: Auth,
  rule: "roleOffer.answer" | "grant.manage",
  cursor?: number,
): Promise<Page<Offer, number>> {
  const where = { AND: [auth.scope(rule), cursor ? { id: { lt: cursor } } : {}] };
  return readPage(
    (take) => loadOffers(db(), where, take),
    ({ id }) => id,
  );
}

export async function hasOffers(auth: Auth): Promise<boolean> {
  return (
    auth.can("roleOffer.list") &&
    (await db().roleOffer.findFirst({ where: auth.scope("roleOffer.answer") })) !== null
  );
}

async function findOffer(client: Client, where: Where): Promise<Offer> {
  const [offer] = await loadOffers(client, where);
  if (!offer) throw new NotFoundError("There is no such offer. It may have been answered or withdrawn.");
  return offer;
}

export function findOwnOffer(auth: Auth, { id }: { id: number }, client: Client = db()): Promise<Offer> {
  return findOffer(client, { AND: [auth.scope("roleOffer.answer"), { id }] });
}

export function findManagedOffer(auth: Auth, { id }: { id: number }, client: Client = db()): Promise<Offer> {
  return findOffer(client, { AND: [auth.scope("grant.manage"), { id }] });
}

export function acceptOffer(auth: Auth, input: { id: number }): Promise<void> {
  return transaction(async (tx) => {
    const offer = await auth.authorize("roleOffer.answer", await findOwnOffer(auth, input, tx));
    await tx.grant.create({ data: { userId: offer.userId, roleName: offer.role, siteId: offer.siteId } });
    await endOffer(tx, auth.context, "accept", offer);
    await reviewLinksFor(tx, auth, { id: offer.userId });
  });
}

export function declineOffer(auth: Auth, input: { id: number }): Promise<void> {
  return transaction(async (tx) => {
    const offer = await auth.authorize("roleOffer.answer", await findOwnOffer(auth, input, tx));
    await endOffer(tx, auth.context, "decline", offer);
  });
}

export function withdrawOffer(auth: Auth, input: { id: number }): Promise<void> {
  return transaction(async (tx) => {
    const offer = await findManagedOffer(auth, input, tx);
    await auth.authorize("grant.create", offer);
    await endOffer(tx, auth.context, "withdraw", offer);
  });
}
