"use server";

import { publicAction } from "@/app/_guards/dashboard";
import { createFirstAdmin, firstAdminInput } from "@/lib/identity/users/first-admin";

export const createFirstAdminAction = publicAction({ input: firstAdminInput }, (auth, input) =>
  createFirstAdmin(auth.context.origin, input),
);
