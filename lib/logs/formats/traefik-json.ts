// {"ClientAddr":"198.51.100.7:41342","RequestMethod":"GET","RequestPath":"/","DownstreamStatus":200,…}
import { parseAddress } from "@/lib/address";
import { type JsonObject, textIn } from "../json-line";
import type { Context, Entry, Reading } from "../reading";
import { anyTime } from "../time";
import { lastHop, NO_ADDRESS, sightingOf } from "./request";

export function readTraefikJson(json: JsonObject, entry: Entry, context: Context): Reading | null {
  if (json.RequestPath === undefined && json.DownstreamStatus === undefined) return null;
  // ClientHost is the whole X-Forwarded-For header, wherever Traefik let one through.
  const forwardedFor = textIn(json.ClientHost);
  const peer = parseAddress(textIn(json.ClientAddr) ?? "") ?? lastHop(forwardedFor ?? "")?.peer;
  if (peer === undefined) return NO_ADDRESS;
  return sightingOf(
    {
      peer,
      forwardedFor,
      time: anyTime(json.StartUTC) ?? anyTime(json.StartLocal) ?? anyTime(json.time) ?? entry.time,
      method: textIn(json.RequestMethod),
      target: textIn(json.RequestPath),
      host: textIn(json.RequestHost),
      status: json.DownstreamStatus,
      userAgent: textIn(json["request_User-Agent"]),
      user: textIn(json.ClientUsername),
      line: entry.line,
    },
    context,
  );
}
