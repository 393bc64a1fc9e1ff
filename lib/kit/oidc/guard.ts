/*
 * const guard = createTokenGuard({ verifier, skipPaths: ["/api/health", "/api/public/*"] });
 *
 * export const proxy = guard.proxy;                                                        // proxy.ts
 * export const GET = guard.route((request, { subject }) => Response.json({ subject }));    // route.ts
 */
import { bearerChallenge, bearerToken } from "./bearer.ts";
import { skipMatcher } from "./skip-paths.ts";
import { isTokenError, type TokenError } from "./token-error.ts";
import type { TokenVerifier, VerifiedToken, VerifyOptions } from "./verifier.ts";

export interface TokenGuardOptions {
  verifier: TokenVerifier;
  /** Paths that `proxy` lets through: exact, or ending in `/*`. A handler in `route` always needs a token. */
  skipPaths?: readonly string[];
  /** See `bearerToken`. */
  forwardedAccessToken?: boolean;
  /** Named in `WWW-Authenticate`. */
  realm?: string;
}

export interface TokenGuard {
  /** The refusal to send, or `undefined` to let the request go on. */
  proxy: (request: Request) => Promise<Response | undefined>;
  /** Wraps a route handler, which then runs only for a valid token. */
  route: <Incoming extends Request, Context = unknown>(
    handler: (request: Incoming, token: VerifiedToken, context: Context) => Response | Promise<Response>,
    options?: VerifyOptions,
  ) => (request: Incoming, context: Context) => Promise<Response>;
}

function refusal({ code, message, status }: TokenError, realm: string | undefined): Response {
  const headers = new Headers({ "cache-control": "no-store" });
  if (status === 401) {
    const details = code === "unauthorized" ? {} : { error: code, description: message };
    headers.set("www-authenticate", bearerChallenge({ realm, ...details }));
  }
  return Response.json({ error: code, message }, { status, headers });
}

export function createTokenGuard(options: TokenGuardOptions): TokenGuard {
  const { verifier, skipPaths = [], forwardedAccessToken, realm } = options;
  const skips = skipMatcher(skipPaths);

  async function authenticate(request: Request, needs?: VerifyOptions): Promise<VerifiedToken | Response> {
    try {
      return await verifier.verify(bearerToken(request.headers, { forwardedAccessToken }), needs);
    } catch (error) {
      if (isTokenError(error)) return refusal(error, realm);
      throw error;
    }
  }

  return {
    async proxy(request): Promise<Response | undefined> {
      if (skips(new URL(request.url).pathname)) return undefined;
      const outcome = await authenticate(request);
      return "subject" in outcome ? undefined : outcome;
    },
    route: (handler, needs) => async (request, context) => {
      const outcome = await authenticate(request, needs);
      return "subject" in outcome ? handler(request, outcome, context) : outcome;
    },
  };
}
