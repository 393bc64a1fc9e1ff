// {"ts":1896091200.25,"logger":"http.log.access","request":{"remote_ip":"198.51.100.7","uri":"/",…},"status":200}
import { parseAddress, resolveClient } from "@/lib/address";
import { type JsonObject, objectIn, textIn } from "../json-line";
import type { Context, Entry, Reading } from "../reading";
import { anyTime } from "../time";
import { NO_ADDRESS, NO_REQUEST, sightingOf } from "./request";

export function readCaddy(json: JsonObject, entry: Entry, context: Context): Reading | null {
  const request = objectIn(json.request);
  if (request?.uri === undefined) return null;
  // The error log repeats a request that the access log has too.
  if (textIn(json.logger)?.startsWith("http.log.access") === false) return NO_REQUEST;

  const header = (name: string): string | undefined => {
    const values = objectIn(request.headers)?.[name];
    return Array.isArray(values) ? values.filter((value) => typeof value === "string").join(", ") : undefined;
  };
  const remote = textIn(request.remote_ip) ?? textIn(request.remote_addr);
  const client = textIn(request.client_ip) || undefined;
  const forwardedFor = header("X-Forwarded-For");
  // Unless told to be strict, Caddy takes the first forwarded address, which is the visitor's own claim.
  const proxy =
    client !== remote && forwardedFor?.split(",")[0] === client ? parseAddress(remote ?? "") : null;
  const knowsBetter = proxy !== null && resolveClient(proxy, undefined, context.trustedProxies).isProxy;
  const peer = knowsBetter ? proxy : parseAddress(client ?? remote ?? "");
  if (peer === null) return NO_ADDRESS;
  return sightingOf(
    {
      peer,
      forwardedFor: knowsBetter || client === undefined || client === remote ? forwardedFor : undefined,
      time: anyTime(json.ts) ?? entry.time,
      method: textIn(request.method),
      target: textIn(request.uri),
      host: textIn(request.host),
      status: json.status,
      userAgent: header("User-Agent"),
      user: textIn(json.user_id),
      line: entry.line,
    },
    context,
  );
}
