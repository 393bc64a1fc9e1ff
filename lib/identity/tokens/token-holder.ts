import { settings } from "@/lib/config/settings";
import { DoorwardError } from "@/lib/errors";
import { withDeadline } from "@/lib/errors/deadline";
import { createUserContext, type VerifiedToken, type VerifyOptions } from "@/lib/kit/oidc";
import type { Origin } from "@/policies/subject";
import type { SignedIn } from "../sign-in/sessions";
import { userSubject } from "../users/user-subject";
import { claimOptions, mappedRoles, providerUser } from "./provider-user";
import { verifyToken } from "./verify-token";

/** The user behind a bearer token, read afresh, so that a revoked grant or a deactivation holds at once. */
export async function tokenHolder(token: string, origin: Origin, options?: VerifyOptions): Promise<SignedIn> {
  const verified = await verifyToken(token, options);
  return withDeadline(holderOf(verified, origin), settings().deadline, "The database");
}

async function holderOf(verified: VerifiedToken, origin: Origin): Promise<SignedIn> {
  const user = await providerUser(verified, origin);
  const subject = await userSubject(user, mappedRoles(verified.claims));
  if (!subject) throw new DoorwardError(401, "invalid_token", "The token's user is deactivated.");

  // The context knows no sites, so it gets only the roles that hold on all of them.
  const everywhere = subject.roles.filter(({ siteId }) => siteId === null);
  const context = createUserContext(verified.claims, {
    ...claimOptions(),
    user,
    userRoles: everywhere.map(({ role }) => role),
    permissionsOf: (name) => everywhere.find(({ role }) => role === name)?.permissions,
  });
  return { user, subject: { ...subject, kind: "token", token: { ...verified, ...context } } };
}
