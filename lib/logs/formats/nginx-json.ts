// nginx has no JSON of its own: operators write a log_format, and mostly name each field after its variable.
//   {"time_iso8601":"2030-01-31T12:00:00+00:00","remote_addr":"198.51.100.7","request":"GET / HTTP/1.1","status":"200"}
import { parseAddress } from "@/lib/address";
import { type JsonObject, textIn } from "../json-line";
import { AMBIGUOUS, type Context, type Entry, NO_SUCH_TIME, type Reading } from "../reading";
import { anyTime } from "../time";
import { NO_ADDRESS, sightingOf } from "./request";

const NAMES = {
  peer: [
    "remote_addr",
    "remoteAddr",
    "remote_address",
    "remote_ip",
    "remoteIp",
    "client_ip",
    "clientip",
    "client",
    "ip",
  ],
  forwardedFor: ["http_x_forwarded_for", "x_forwarded_for", "x-forwarded-for", "forwarded_for", "xff"],
  time: ["time_iso8601", "time_local", "msec", "@timestamp", "timestamp", "time", "ts"],
  request: ["request"],
  method: ["request_method", "method"],
  target: ["request_uri", "uri", "path", "url"],
  host: ["host", "http_host", "vhost", "server_name"],
  status: ["status", "response_status", "status_code"],
  userAgent: ["http_user_agent", "user_agent", "userAgent", "agent", "ua"],
  user: ["remote_user"],
};

/** No other format or envelope has this field. Beside it, theirs can only be a visitor's, through `escape=none`. */
export function isNginxJson(json: JsonObject): boolean {
  return "remote_addr" in json;
}

export function readNginxJson(json: JsonObject, entry: Entry, context: Context): Reading | null {
  const nameOf = (field: keyof typeof NAMES): string | undefined => NAMES[field].find((name) => name in json);
  const value = (field: keyof typeof NAMES): unknown => json[nameOf(field) ?? ""];
  const text = (field: keyof typeof NAMES): string | undefined => textIn(value(field));
  if (!nameOf("peer") || !nameOf("status") || (text("request") ?? text("target")) === undefined) return null;

  // With `escape=none` a visitor can close a field and add their own.
  const addresses = [...NAMES.peer, ...NAMES.forwardedFor].filter((name) => name in json);
  if (addresses.some((name) => entry.message.split(new RegExp(`"${name}"\\s*:`)).length !== 2))
    return AMBIGUOUS;
  const peer = parseAddress(text("peer") ?? "");
  if (peer === null) return NO_ADDRESS;
  // A field that they add can spell its name with an escape.
  const logged = entry.message.split(new RegExp(`"${nameOf("peer")}"\\s*:\\s*"`))[1];
  if (!logged?.startsWith(`${text("peer")}"`)) return AMBIGUOUS;
  const time = nameOf("time") ? anyTime(value("time")) : entry.time;
  if (time === null) return NO_SUCH_TIME;
  return sightingOf(
    {
      peer,
      forwardedFor: text("forwardedFor"),
      time,
      request: text("request"),
      method: text("method"),
      // `$uri` is where a rewrite ended up, so the request's own line is the better source.
      target:
        nameOf("target") === "request_uri" || !text("request")?.includes(" ")
          ? (text("target") ?? text("request"))
          : undefined,
      host: text("host"),
      status: value("status"),
      userAgent: text("userAgent"),
      user: text("user"),
      line: entry.line,
    },
    context,
  );
}
