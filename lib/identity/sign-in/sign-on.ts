import { log } from "@/lib/runtime/log";
import { settings } from "@/lib/config/settings";
import { transaction } from "@/lib/db";
import { isDoorwardError } from "@/lib/errors";
import type { Origin } from "@/policies/subject";
import { type Identity, mappedRoles, providerUser } from "../tokens/provider-user";
import { verifyToken } from "../tokens/verify-token";
import { auditFailedSignIn } from "./failed-sign-in";
import { insertSession, isUnchanged } from "./sessions";

/** Starts a session from an ID token's claims, which next-auth has verified. Null for a deactivated user. */
export async function signOn(
  idClaims: Record<string, unknown>,
  accessToken: string | undefined,
  origin: Origin,
): Promise<string | null> {
  const identity = await identityOf(idClaims, accessToken);
  const user = await providerUser(identity, origin, { refresh: true });
  const roles = mappedRoles(identity.claims);
  if (roles.length === 0 && settings().oidcRoleMap.length > 0) {
    log().info(
      { claims: Object.keys(identity.claims) },
      "A sign-on got no role from the role map. DOORWARD_OIDC_ROLE_CLAIMS names the claims that hold roles",
    );
  }
  const sessionId = await transaction(async (tx) =>
    (await isUnchanged(tx, user))
      ? insertSession(tx, user, origin, { method: "single sign-on", providerRoles: roles })
      : null,
  );
  if (sessionId === null) await auditFailedSignIn(origin, "deactivated", user);
  return sessionId;
}

/** Keycloak puts roles in the access token. With other providers that is opaque, and the ID token is all there is. */
async function identityOf(
  claims: Record<string, unknown>,
  accessToken: string | undefined,
): Promise<Identity> {
  const access = await verifyToken(accessToken, { relayed: true }).catch((error: unknown) => {
    if (!isDoorwardError(error) || error.status !== 401) throw error;
    log().info(
      { cause: error.message },
      "The access token is not for Doorward, so roles come from the ID token",
    );
    return null;
  });
  if (access && access.subject === claims.sub) return { ...access, claims: { ...claims, ...access.claims } };

  const { iss: issuer, sub: subject } = claims;
  if (
    typeof issuer !== "string" ||
    typeof subject !== "string" ||
    issuer !== (settings().oidcIssuer ?? issuer)
  ) {
    throw new Error("The ID token has no subject, or its issuer is not DOORWARD_OIDC_ISSUER.");
  }
  return { issuer, subject, claims };
}
