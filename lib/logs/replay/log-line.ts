import { parseAddress, type Network } from "@/lib/address";

export type LoggedRequest = { address: Network; time: number };

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const FIRST_FIELDS = /^(\S+)\s+(\S+)/;
// The user name before the time is the visitor's own text and can look like a time. Servers escape any quote
// in it, so the real time is the one that the request's opening quote follows.
const TIME = /\[(\d\d?)\/([a-z]{3})\/(\d{4}):(\d\d):(\d\d):(\d\d)(\.\d{1,9})?\s+([+-])(\d\d):?(\d\d)\]\s+"/i;

/**
 * Reads who asked and when from a line in the common or combined log format, or says what is wrong with it.
 * What follows the start of the request is not needed, so a line that was cut short there still counts.
 */
export function readLogLine(line: string): LoggedRequest | string {
  const stamp = TIME.exec(line);
  if (stamp === null) return 'There is no time like [31/Jan/2030:12:00:00 +0000] followed by a "request".';
  const time = timeOf(stamp);
  if (time === null) return "The date or time does not exist.";

  const [, first = "", second = ""] = FIRST_FIELDS.exec(line) ?? [];
  // Apache's vhost_combined format puts the server's own host:port before the client.
  const address =
    (second !== "-" && /:\d+$/.test(first) ? parseAddress(second) : null) ?? parseAddress(first);
  return address === null ? "The line does not start with an address." : { address, time };
}

function timeOf(stamp: RegExpExecArray): number | null {
  const part = (at: number): number => Number(stamp[at] ?? 0);
  const [day, year, hour, minute, second] = [part(1), part(3), part(4), part(5), part(6)];
  const month = MONTHS.indexOf(stamp[2]!.toLowerCase());
  // Second 60 is a leap second.
  if (month < 0 || year < 1970 || day < 1 || hour > 23 || minute > 59 || second > 60) return null;
  if (part(9) > 14 || part(10) > 59) return null;
  const midnight = Date.UTC(year, month, day);
  if (day > 28 && midnight >= Date.UTC(year, month + 1)) return null;

  const offset = (stamp[8] === "-" ? -1 : 1) * (part(9) * 60 + part(10));
  return midnight + ((hour * 60 + minute - offset) * 60 + second) * 1000 + Math.round(part(7) * 1000);
}
