"use server";

import { publicAction } from "@/app/_guards/dashboard";
import { redeemInput, redeemLink } from "@/lib/identity/users/access-links";

export const setPasswordAction = publicAction({ input: redeemInput }, (auth, input) =>
  redeemLink(auth.context.origin, input),
);
