// Another site can make a browser POST a form, text or nothing with the visitor's cookies. For JSON and for any
// other method that writes, the browser asks this server first.

import { Rejection } from "./failure.ts";

export function isJson({ headers }: Request): boolean {
  return /^application\/([\w.-]+\+)?json\s*(;|$)/i.test(headers.get("content-type") ?? "");
}

export function refuseForeignPost(request: Request): void {
  if (request.method !== "POST" || isJson(request) || !isForeign(request)) return;
  const message = "A POST from another origin must be sent as application/json.";
  throw new Rejection({ status: 403, error: "cross_origin", message });
}

function isForeign({ headers, url }: Request): boolean {
  const site = headers.get("sec-fetch-site");
  if (site !== null) return site !== "same-origin" && site !== "none";
  const origin = headers.get("origin");
  if (origin === null) return false;
  const host = headers.get("x-forwarded-host") ?? headers.get("host") ?? new URL(url).host;
  return !URL.canParse(origin) || new URL(origin).host !== host;
}
