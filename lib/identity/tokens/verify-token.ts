import { type Settings, settings } from "@/lib/config/settings";
import { slot } from "@/lib/runtime/slot";
import { clearWarning, raiseWarning } from "@/lib/runtime/warnings";
import { DoorwardError } from "@/lib/errors";
import {
  createTokenVerifier,
  isTokenError,
  type TokenVerifier,
  type VerifiedToken,
  type VerifyOptions,
} from "@/lib/kit/oidc";

const PART = "identity provider";

/** The front and Next.js share one, and so one cache of keys and one bound on fetching them. */
const verifierSlot = slot<{ madeFor: Settings; verifier: TokenVerifier }>("token verifier");

function verifier(): TokenVerifier {
  const madeFor = settings();
  const { oidcDiscoveryUrl: discoveryUrl, oidcAudience: audience, oidcIssuer: issuer, oidcLeeway } = madeFor;
  if (!discoveryUrl) {
    throw new DoorwardError(401, "invalid_token", "This is no API key, and no identity provider is set up.");
  }
  if (verifierSlot.peek()?.madeFor !== madeFor) {
    const options = {
      discoveryUrl,
      audience,
      issuer,
      leewaySeconds: oidcLeeway / 1000,
      acceptIdTokens: madeFor.oidcAcceptIdTokens,
    };
    verifierSlot.set({ madeFor, verifier: createTokenVerifier(options) });
  }
  return verifierSlot.get().verifier;
}

/** Throws a 401 when the token is at fault, and a 503 when the provider is. */
export async function verifyToken(
  token: string | undefined,
  options?: VerifyOptions,
): Promise<VerifiedToken> {
  try {
    const verified = await verifier().verify(token, options);
    clearWarning(PART);
    return verified;
  } catch (error) {
    if (!isTokenError(error)) throw error;
    if (error.status === 503)
      raiseWarning(
        {
          part: PART,
          message: `${error.message} Keys and passwords still work.`,
          advice: "Check that this machine can reach DOORWARD_OIDC_DISCOVERY_URL.",
        },
        error.cause,
      );
    throw new DoorwardError(error.status, error.code, error.message);
  }
}
