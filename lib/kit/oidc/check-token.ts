import { decodeProtectedHeader, errors, jwtVerify } from "./jose.ts";
import type { JWTPayload, JWTVerifyGetKey, JWTVerifyOptions } from "./jose.ts";
import { TokenError } from "./token-error.ts";
import { kindOf, type TokenKind } from "./token-kind.ts";

/** Asymmetric only: with HMAC, anyone could sign with the published key as the secret. */
const algorithms = ["RS", "PS", "ES"]
  .flatMap((family) => [`${family}256`, `${family}384`, `${family}512`])
  .concat("EdDSA", "Ed25519");

export function invalidToken(message: string): TokenError {
  return new TokenError("invalid_token", message);
}

/** Needs no keys, so rubbish is a 401 even during an outage and never causes a fetch. */
export function checkHeader(token: string): void {
  let algorithm: string | undefined;
  try {
    algorithm = decodeProtectedHeader(token).alg;
  } catch {
    throw invalidToken("The token is not a JWT.");
  }
  if (token.split(".").length !== 3 || !algorithms.includes(algorithm ?? "")) {
    throw invalidToken("The token is not signed with an accepted algorithm.");
  }
}

export interface Signed {
  claims: JWTPayload;
  kind: TokenKind;
}

export type Checked = Signed | { miss: "unknown_key" | "bad_signature" };

/** A miss is a failure that newer keys might mend. Every other failure is thrown. */
export async function checkToken(
  token: string,
  getKey: JWTVerifyGetKey,
  expected: Pick<JWTVerifyOptions, "issuer" | "clockTolerance">,
): Promise<Checked> {
  try {
    const { payload, protectedHeader } = await jwtVerify(token, getKey, {
      ...expected,
      algorithms,
      requiredClaims: ["exp"],
    });
    return { claims: payload, kind: kindOf(protectedHeader.typ, payload) };
  } catch (error) {
    if (error instanceof errors.JWKSNoMatchingKey) return { miss: "unknown_key" };
    if (error instanceof errors.JWSSignatureVerificationFailed) return { miss: "bad_signature" };
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw toTokenError(error);

    // A token that names no key may be signed with any of them.
    for await (const key of error) {
      const checked = await checkToken(token, () => key, expected);
      if ("claims" in checked) return checked;
    }
    return { miss: "bad_signature" };
  }
}

/** jose's claim errors carry the token's claims, so they are not kept as a cause that could be logged. */
function toTokenError(error: unknown): TokenError {
  if (error instanceof errors.JWTExpired) return invalidToken("The token has expired.");
  if (error instanceof errors.JWTClaimValidationFailed) {
    return invalidToken(`The token's ${error.claim} claim is missing or not accepted.`);
  }
  if (error instanceof errors.JOSEError && !(error instanceof errors.JWKSInvalid)) {
    return invalidToken("The token is malformed.");
  }
  // What is left comes from the key: it is broken, private or too short.
  return new TokenError("jwks_parse_failed", "The identity provider's key cannot be used.", { cause: error });
}
