// The front deletes X-Forwarded-Access-Token unless it is enabled and a trusted proxy sent it.
import { isDoorwardError } from "@/lib/errors";
import type { Origin } from "@/policies/subject";
import type { SignedIn } from "../sign-in/sessions";
import { tokenHolder } from "./token-holder";

export type HeaderValues = Readonly<Record<string, string | string[] | undefined>>;

/** The proxy adds the token for its cookie, so another site's form would be sent with it too. */
function comesFromAnotherSite(headers: HeaderValues): boolean {
  const { origin } = headers;
  if (typeof origin !== "string" || headers["sec-fetch-site"] === "same-origin") return false;
  return !URL.canParse(origin) || new URL(origin).host !== (headers["x-forwarded-host"] ?? headers.host);
}

export function forwardedToken(headers: HeaderValues): string | undefined {
  const token = headers["x-forwarded-access-token"];
  if (typeof token !== "string" || token === "" || headers.authorization !== undefined) return undefined;
  return comesFromAnotherSite(headers) ? undefined : token;
}

/** For the dashboard. A token that cannot be accepted is no sign-in, which leaves the password form in reach. */
export async function forwardedSignIn(headers: Headers, origin: Origin): Promise<SignedIn | null> {
  const token = forwardedToken(Object.fromEntries(headers));
  if (token === undefined) return null;
  return tokenHolder(token, origin, { relayed: true }).catch((error: unknown) => {
    if (isDoorwardError(error)) return null;
    throw error;
  });
}
