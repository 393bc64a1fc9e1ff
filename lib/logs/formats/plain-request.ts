// Most lines of the common and combined formats hold nothing unusual: no user, no host, no escape, only ASCII. One
// expression reads such a line, with the result that `CommonFormat` would reach in many steps.
import { formatNetwork, parseAddress } from "@/lib/address";
import { ACCESS_LOG, LONGEST_KEPT_LINE } from "@/lib/events";
import type { Context, Entry, Sighting } from "../reading";
import { commonTime, isoText } from "../time";
import { clientOf, given } from "./request";

// Printable ASCII without a quote or a backslash. Only QUERY has a "?", only TEXT a space, and PATH no "#".
const TEXT = String.raw`[ !#->@-[\]-~]*`;
const PATH = String.raw`/[!$->@-[\]-~]*`;
const QUERY = String.raw`(?:\?[!#-[\]-~]*)?`;
const TIME = String.raw`\d\d/[A-Z][a-z]{2}/\d{4}:\d\d:\d\d:\d\d [+-]\d{4}`;
/**
 * Named groups would cost an object for each line. Where their numbers start:
 *
 *     192.0.2.1 - - [31/Jan/2030:12:00:00 +0000] "GET /a?b HTTP/1.1" 200 5 "-" "curl/8" "203.0.113.9"
 *     1,2            3                            4,5 6   7         89      10  11       12
 */
const PLAIN = new RegExp(
  String.raw`^(([\da-f.:]+) - - \[(${TIME})\] )"(([A-Z]{1,32}) (${PATH}))${QUERY}( HTTP/[\d.]{1,3})"` +
    String.raw`( ([1-5]\d\d) [\d-]+)(?: "(${TEXT})${QUERY}" "(${TEXT})"(?: "(${TEXT})")?)?$`,
);

type PlainRequest = Sighting & { time: number; parts: RegExpExecArray };

/** Null if anything in the line is unusual. */
export function readPlainRequest({ message, line }: Entry, context: Context): PlainRequest | null {
  const parts = PLAIN.exec(message);
  if (parts === null) return null;
  const { 2: first, 3: stamp, 5: method, 6: path, 9: status, 11: agent, 12: forwardedFor } = parts;
  const peer = parseAddress(first!);
  const time = commonTime(stamp!);
  if (peer === null || time === null) return null;
  return {
    kind: ACCESS_LOG,
    address: clientOf(peer, forwardedFor, context),
    time,
    method,
    path,
    status: 100 * digit(status!, 0) + 10 * digit(status!, 1) + digit(status!, 2),
    userAgent: given(agent),
    line,
    parts,
    asJson: line === message && line.length <= LONGEST_KEPT_LINE ? plainJson : undefined,
  };
}

/** `Number` would leave compiled code for each line. */
const digit = (text: string, at: number): number => text.charCodeAt(at) - 48;

/**
 * The JSON of `eventOf`, to which a test holds it. No group needs an escape, and none has a query. A template would be
 * slower, since it converts each to text.
 */
function plainJson(this: PlainRequest, lineNumber: number): string {
  const { 1: head, 2: first, 4: request, 7: protocol, 8: outcome, 9: status } = this.parts;
  const { 10: referer, 11: agent, 12: forwardedFor } = this.parts;
  // An IPv4 address has one spelling.
  const ip = given(forwardedFor) || first!.includes(":") ? formatNetwork(this.address) : first;
  let json =
    '{"lineNumber":' + lineNumber + ',"kind":"access-log","ip":"' + ip + '","at":"' + isoText(this.time);
  json += '","method":"' + this.method + '","path":"' + this.path + '","status":' + status;
  json += this.userAgent === undefined ? ',"line":"' : ',"userAgent":"' + agent + '","line":"';
  json += head + '\\"' + request + protocol + '\\"' + outcome;
  if (agent !== undefined) json += ' \\"' + referer + '\\" \\"' + agent + '\\"';
  if (forwardedFor !== undefined) json += ' \\"' + forwardedFor + '\\"';
  return json + '"}';
}
