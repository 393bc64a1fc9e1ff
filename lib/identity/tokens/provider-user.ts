import { isDeepStrictEqual } from "node:util";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { MINUTE } from "@/lib/runtime/job";
import { settings } from "@/lib/config/settings";
import { db, transaction } from "@/lib/db";
import { DoorwardError } from "@/lib/errors";
import { createUserContext, type UserContextOptions, type VerifiedToken } from "@/lib/kit/oidc";
import { systemAuth } from "@/policies";
import type { Origin } from "@/policies/subject";
import { labelOf, providerRolesOf, type UserWithGrants, WITH_GRANTS } from "../users/user-subject";

/** Whom the provider vouches for. */
export type Identity = Omit<VerifiedToken, "token">;

export function claimOptions(): UserContextOptions<undefined> {
  const { oidcRoleMap, oidcRoleClaims, oidcResourceClients, oidcAudience } = settings();
  return {
    roleMap: new Map(oidcRoleMap),
    roleClaims: oidcRoleClaims,
    resourceClients: oidcResourceClients ?? [oidcAudience],
  };
}

export function mappedRoles(claims: Identity["claims"]): string[] {
  return createUserContext(claims, claimOptions()).roles.toSorted();
}

const storable = field.requiredText(255).refine((text) => !/\p{Control}/u.test(text));
const textOf = (claim: unknown): string | null => storable.safeParse(claim).data ?? null;

/**
 * The user with this issuer and subject, created at first sight. No other claim finds one. What is shown of them
 * is written at most once a minute unless `refresh` is set, so that a busy token only reads.
 */
export async function providerUser(
  { issuer, subject, claims }: Identity,
  origin: Origin,
  { refresh = false } = {},
): Promise<UserWithGrants> {
  if (textOf(subject) !== subject)
    throw new DoorwardError(401, "invalid_token", "The token's subject is malformed.");
  const key = { issuer, issuerSubject: subject };
  const where = { issuer_issuerSubject: key };
  const data = {
    name: textOf(claims.name) ?? textOf(claims.preferred_username),
    claimedEmail: textOf(claims.email),
    providerRoles: mappedRoles(claims),
    lastSignInAt: new Date(),
  };

  const known = await db().user.findUnique({ where, ...WITH_GRANTS });
  if (known) {
    const pause = isDeepStrictEqual(providerRolesOf(known), data.providerRoles) ? 60 * MINUTE : MINUTE;
    const due = refresh || Date.now() - (known.lastSignInAt?.getTime() ?? 0) > pause;
    if (!known.active || !due) return known;
  }
  return transaction(async (tx) => {
    const isNew = !known && !(await tx.user.findUnique({ where }));
    const user = await tx.user.upsert({ where, create: { ...key, ...data }, update: data, ...WITH_GRANTS });
    if (isNew) {
      await audit(tx, systemAuth("identity provider", origin).context, {
        action: "user.create",
        target: `user:${user.id}`,
        details: { user: labelOf(user), roles: data.providerRoles },
      });
    }
    return user;
  });
}
