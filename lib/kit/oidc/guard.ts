/*
 * const guard = createTokenGuard({ verifier, skipPaths: ["/api/health", "/api/public/*"] });
 *
 * export const proxy = guard.proxy;                                                        // proxy.ts
 * export const GET = guard.route((request, { subject }) => Response.json({ subject }));    // route.ts
 */
import { jsonResponse } from "../http/json-response.ts";
import { mark } from "../http/mark.ts";
import { isNotAuthorizedError } from "../policy/decisions/not-authorized-error.ts";
import { refuseUnknownOptions } from "../policy/options.ts";
import { bearerToken } from "./bearer.ts";
import { skipMatcher } from "./skip-paths.ts";
import { challengeFor, isTokenError } from "./token-error.ts";
import {
  checkVerifyOptions,
  type TokenVerifier,
  type VerifiedToken,
  type VerifyOptions,
} from "./verifier.ts";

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
  /** Wraps a route handler, which then runs only for a valid token. A policy's denial inside it is a 403. */
  route: <Incoming extends Request, Context = unknown>(
    handler: (request: Incoming, token: VerifiedToken, context: Context) => Response | Promise<Response>,
    options?: VerifyOptions,
  ) => (request: Incoming, context: Context) => Promise<Response>;
}

const NO_STORE = { "Cache-Control": "no-store" };

/** Rethrows what is neither a token error nor a denial. */
function refusal(error: unknown, realm: string | undefined): Response {
  if (isTokenError(error)) {
    const headers = { ...NO_STORE, ...challengeFor(error, realm) };
    return jsonResponse({ error: error.code, message: error.message }, error.status, headers);
  }
  if (!isNotAuthorizedError(error)) throw error;
  const { message, reasons } = error.decision;
  return jsonResponse({ error: "forbidden", message, reasons }, 403, NO_STORE);
}

export function createTokenGuard(options: TokenGuardOptions): TokenGuard {
  refuseUnknownOptions("createTokenGuard()", options, [
    "verifier",
    "skipPaths",
    "forwardedAccessToken",
    "realm",
  ]);
  const { verifier, skipPaths = [], forwardedAccessToken, realm } = options;
  const skips = skipMatcher(skipPaths);

  function authenticate({ headers }: Request, needs?: VerifyOptions): Promise<VerifiedToken> {
    const token = bearerToken(headers, { forwardedAccessToken });
    const relayed = token !== undefined && !headers.has("authorization");
    return verifier.verify(token, relayed ? { ...needs, relayed } : needs);
  }

  return {
    async proxy(request): Promise<Response | undefined> {
      try {
        if (!skips(new URL(request.url).pathname)) await authenticate(request);
        return undefined;
      } catch (error) {
        return refusal(error, realm);
      }
    },
    route: (handler, needs) => {
      checkVerifyOptions("route()", needs);
      return mark(
        async (request, context) => {
          try {
            return await handler(request, await authenticate(request, needs), context);
          } catch (error) {
            return refusal(error, realm);
          }
        },
        { kind: "route", access: "token" },
      );
    },
  };
}
