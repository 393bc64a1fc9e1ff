"use server";

import { action } from "@/app/_guards/dashboard";
import {
  acceptOffer,
  byOfferId,
  declineOffer,
  findManagedOffer,
  findOwnOffer,
  withdrawOffer,
} from "@/lib/identity/users/offers";

const own = { input: byOfferId, load: findOwnOffer };

export const acceptOfferAction = action("roleOffer.answer", own, acceptOffer);
export const declineOfferAction = action("roleOffer.answer", own, declineOffer);
export const withdrawOfferAction = action(
  "grant.manage",
  { input: byOfferId, load: findManagedOffer },
  withdrawOffer,
);
