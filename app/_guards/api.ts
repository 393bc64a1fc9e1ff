// The API goes by keys and tokens alone. It reads no cookie, so no other site can make a browser call it.
import { authenticate } from "@/lib/identity/authenticate";
import { createGuards } from "@/lib/kit/next";
import { authorizerFor, type Policies } from "@/policies";
import { exchangeOf, originOf } from "@/lib/server/exchange";
import { routeFailure, shared } from "./shared";

const options = { ...shared, respond: { route: routeFailure } };

export const { route: apiRoute } = createGuards<Policies>({
  ...options,
  async authorizer({ request }) {
    const exchange = exchangeOf(request!.headers);
    const { subject } = await authenticate(Object.fromEntries(request!.headers), {
      origin: originOf(exchange),
    });
    exchange.subject = subject.label;
    return authorizerFor({ subject, origin: originOf(exchange) });
  },
});

/** Asks nobody who they are, so it answers while the database is down. */
export const { publicRoute } = createGuards<Policies>({
  ...options,
  authorizer: ({ request }) =>
    authorizerFor({ subject: null, origin: originOf(exchangeOf(request!.headers)) }),
});
