import { headers } from "next/headers";
import { notFound, redirect } from "next/navigation";
import type { ReactNode } from "react";
import { FailurePage } from "@/components/shell/failure-page";
import { DoorwardError } from "@/lib/errors";
import { admit } from "@/lib/identity/sign-in/admit";
import { readSession } from "@/lib/identity/sign-in/sessions";
import { forwardedSignIn } from "@/lib/identity/tokens/forwarded-token";
import { createGuards, type Failure } from "@/lib/kit/next";
import { readReasons } from "@/lib/kit/policy";
import type { Policies } from "@/policies";
import { type Exchange, exchangeOf, originOf } from "@/lib/server/exchange";
import { routeFailure, shared } from "./shared";

export async function currentExchange(): Promise<Exchange> {
  return exchangeOf(await headers());
}

/** Next.js checks the origin of a server action, but not that of a route handler. */
function requireSameOrigin({ method, headers }: Request): void {
  if (method === "GET" || method === "HEAD") return;
  if (headers.get("origin") === `${headers.get("x-forwarded-proto")}://${headers.get("x-forwarded-host")}`)
    return;
  throw new DoorwardError(403, "forbidden", "This request must come from the dashboard's own pages.");
}

/** Rendered in the page's place and not through `forbidden()`, so that the reason is in the HTML of the 403. */
async function pageFailure({ status, message, decision }: Failure): Promise<ReactNode> {
  const exchange = await currentExchange();
  if (decision && readReasons(decision).all.some(({ code }) => code === "second_factor_required"))
    redirect(`/second-factor?next=${encodeURIComponent(exchange.url)}`);
  if (status === 401)
    redirect(
      exchange.url === "/spam-reports" ? "/sign-in" : `/sign-in?next=${encodeURIComponent(exchange.url)}`,
    );
  if (status === 404) notFound();
  exchange.setStatus(status);
  return <FailurePage status={status} message={message} />;
}

/** The guards of all that a browser reaches. They go by the sign-in, and then by the `authorize` hook. */
export const { action, page, route, publicAction, publicPage, getAuthorizer } = createGuards<Policies>({
  ...shared,
  async authorizer({ request }) {
    if (request) requireSameOrigin(request);
    const given = new Headers(await headers());
    const exchange = exchangeOf(given);
    const auth = await admit(
      (await readSession(given.get("cookie"), exchange.secure)) ??
        (await forwardedSignIn(given, originOf(exchange))),
      given,
      originOf(exchange),
    );
    exchange.subject = auth.context.subject?.label;
    return auth;
  },
  respond: { route: routeFailure, page: pageFailure },
});
