import { createGuards } from "@doorward/kit/next";
import { cookies } from "next/headers";
import { authorizerFor } from "../policies";
import { users } from "./data";
import { failureOfRefusal } from "./doorward";

export const { action, page, route, publicAction, getAuthorizer } = createGuards({
  // A stand-in for a real session: anyone may say who they are.
  async authorizer() {
    const userId = (await cookies()).get("user")?.value;
    return authorizerFor(users.find(({ id }) => id === userId) ?? null);
  },
  mapError: failureOfRefusal,
});
