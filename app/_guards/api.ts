// The API goes by keys and tokens alone. It reads no cookie, so no other site can make a browser call it.
import { bouncerCredentials, FORBIDDEN } from "@/lib/enforce/bouncer/credentials";
import type { Puller } from "@/lib/enforce/enforcers/record-pull";
import { authenticate, type Credentials } from "@/lib/identity/authenticate";
import { createGuards } from "@/lib/kit/next";
import { type Auth, authorizerFor, type Policies } from "@/policies";
import { exchangeOf, originOf } from "@/lib/server/exchange";
import { routeFailure, shared } from "./shared";

const options = { ...shared, respond: { route: routeFailure } };

async function callerOf(
  { headers }: Request,
  credentials: Credentials = Object.fromEntries(headers),
): Promise<Auth> {
  const exchange = exchangeOf(headers);
  const { subject } = await authenticate(credentials, { origin: originOf(exchange) });
  exchange.subject = subject.label;
  return authorizerFor({ subject, origin: originOf(exchange) });
}

export const { route: apiRoute } = createGuards<Policies>({
  ...options,
  authorizer: ({ request }) => callerOf(request!),
});

/** For CrowdSec's bouncers, which send their key in a header of their own and know one refusal. */
export const { route: bouncerRoute } = createGuards<Policies>({
  ...shared,
  authorizer: ({ request }) => callerOf(request!, bouncerCredentials(Object.fromEntries(request!.headers))),
  respond: {
    route: (failure) =>
      [401, 403].includes(failure.status) ? new Response(FORBIDDEN.body, FORBIDDEN) : routeFailure(failure),
  },
});

export function pullerOf(request: Request): Puller {
  return {
    ip: originOf(exchangeOf(request.headers)).ip!,
    userAgent: request.headers.get("user-agent") ?? "",
    signal: request.signal,
    authAgain: () => callerOf(request),
  };
}

/** Asks nobody who they are, so it answers while the database is down. */
export const { publicRoute } = createGuards<Policies>({
  ...options,
  authorizer: ({ request }) =>
    authorizerFor({ subject: null, origin: originOf(exchangeOf(request!.headers)) }),
});
