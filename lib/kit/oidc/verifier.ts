/*
 * const verifier = createTokenVerifier({
 *   discoveryUrl: "https://id.example.com/realms/main/.well-known/openid-configuration",
 *   audience: "shop",
 * });
 * const { subject, claims } = await verifier.verify(bearerToken(request.headers));
 */
import { refuseUnknownOptions } from "../policy/options.ts";
import { checkHeader, checkToken, invalidToken, type Checked, type Signed } from "./check-token.ts";
import { KeyCache, type ProviderKeys } from "./key-cache.ts";
import { providerUrl } from "./provider-url.ts";
import { TokenError } from "./token-error.ts";
import { audiencesOf } from "./token-kind.ts";

export interface TokenVerifierOptions {
  /** https, or http on loopback. */
  discoveryUrl: string;
  /** A token must be meant for this audience, or for one of these. */
  audience: string | readonly string[];
  /** Default: the one in the discovery document. */
  issuer?: string;
  /** How far the clocks may differ. Default: 60. */
  leewaySeconds?: number;
  /** The deadline of each request to the provider. Default: 5000. */
  timeoutMs?: number;
  /** How long keys are used before they are fetched again. In an outage they serve on. Default: 600. */
  keyMaxAgeSeconds?: number;
  /** The least pause between two fetches of the keys, whether the last one failed or not. Default: 10. */
  refetchIntervalSeconds?: number;
  /** For a provider whose access tokens look like ID tokens. Default: false. */
  acceptIdTokens?: boolean;
}

export interface VerifyOptions {
  /** Further audiences, all of which the token must name. */
  audiences?: readonly string[];
  /** The token comes from your own proxy or from the provider, and not from the caller. It may be an ID token, or bound to a key. */
  relayed?: boolean;
}

const OPTIONS = Object.keys({
  discoveryUrl: true,
  audience: true,
  issuer: true,
  leewaySeconds: true,
  timeoutMs: true,
  keyMaxAgeSeconds: true,
  refetchIntervalSeconds: true,
  acceptIdTokens: true,
} satisfies Record<keyof TokenVerifierOptions, true>);

/** With `audience` for `audiences`, a token that lacks it would pass. */
export function checkVerifyOptions(owner: string, options: VerifyOptions | undefined): void {
  refuseUnknownOptions(owner, options, ["audiences", "relayed"]);
}

export interface VerifiedToken {
  claims: Readonly<Record<string, unknown>>;
  subject: string;
  issuer: string;
  token: string;
}

export interface TokenVerifier {
  /** Rejects with a `TokenError`, whose code is `unauthorized` when there is no token. */
  verify: (token: string | undefined, options?: VerifyOptions) => Promise<VerifiedToken>;
}

function amount(name: string, value: number): number {
  if (Number.isFinite(value) && value >= 0) return value;
  throw new TypeError(`${name} must be a number that is not negative.`);
}

function acceptedAudiences(audience: TokenVerifierOptions["audience"]): string[] {
  const list = [audience].flat();
  if (list.length > 0 && list.every((name) => typeof name === "string" && name !== "")) return list;
  throw new TypeError("audience must name at least one audience.");
}

function checkKind({ kind }: Signed, relayed: boolean, acceptIdTokens: boolean): void {
  if (kind === "other") throw invalidToken("The token is not an access token.");
  if (relayed) return;
  if (kind === "id" && !acceptIdTokens)
    throw invalidToken("The token is an ID token. Send the access token.");
  if (kind === "bound") throw invalidToken("The token is bound to a key, so it is not a bearer token.");
}

function subjectOf({ claims }: Signed, accepted: readonly string[], required: readonly string[]): string {
  const named = audiencesOf(claims);
  if (!accepted.some((name) => named.includes(name))) {
    throw invalidToken("The token's aud claim is missing or not accepted.");
  }
  if (typeof claims.sub !== "string" || claims.sub === "") throw invalidToken("The token has no subject.");
  if (!required.every((name) => named.includes(name))) {
    throw invalidToken("The token lacks an audience that this request needs.");
  }
  return claims.sub;
}

/** Checks its options at once, but asks the provider nothing before the first token. Keep one per process. */
export function createTokenVerifier(options: TokenVerifierOptions): TokenVerifier {
  refuseUnknownOptions("createTokenVerifier()", options, OPTIONS);
  const discoveryUrl = providerUrl(options.discoveryUrl);
  if (discoveryUrl === undefined) throw new TypeError("discoveryUrl must be https, or http on loopback.");
  if (options.issuer === "") throw new TypeError("issuer must not be empty; leave it out to discover it.");
  const audience = acceptedAudiences(options.audience);
  const clockTolerance = amount("leewaySeconds", options.leewaySeconds ?? 60);
  const cache = new KeyCache({
    discoveryUrl,
    timeoutMs: Math.ceil(amount("timeoutMs", options.timeoutMs ?? 5_000)),
    maxAgeMs: amount("keyMaxAgeSeconds", options.keyMaxAgeSeconds ?? 600) * 1000,
    refetchIntervalMs: amount("refetchIntervalSeconds", options.refetchIntervalSeconds ?? 10) * 1000,
  });

  function check(token: string, keys: ProviderKeys): Promise<Checked> {
    return checkToken(token, keys.getKey, { issuer: options.issuer ?? keys.issuer, clockTolerance });
  }

  async function checkSignature(token: string): Promise<Signed> {
    const cached = await cache.current();
    const first = await check(token, cached);
    if ("claims" in first) return first;

    const fresh = await cache.refetch().catch((error: unknown) => {
      // A key that we lack may be a new one: without the provider, nobody can call the token bad.
      if (first.miss === "unknown_key") throw error;
      return cached;
    });
    const second = fresh === cached ? first : await check(token, fresh);
    if ("claims" in second) return second;
    throw invalidToken("The token is not signed by the identity provider.");
  }

  return {
    async verify(token, needs = {}): Promise<VerifiedToken> {
      checkVerifyOptions("verify()", needs);
      const { audiences = [], relayed = false } = needs;
      if (!token) throw new TokenError("unauthorized", "A bearer token is required.");
      checkHeader(token);
      const signed = await checkSignature(token);
      checkKind(signed, relayed, options.acceptIdTokens === true);
      const { claims } = signed;
      // The signature check has compared `iss` with the expected issuer.
      return { claims, subject: subjectOf(signed, audience, audiences), issuer: claims.iss as string, token };
    },
  };
}
