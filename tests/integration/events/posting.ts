import { randomInt } from "node:crypto";
import { parseInput } from "@/lib/config/fields";
import { countEvents, eventsInput } from "@/lib/spam/events/count-events";
import { showReport } from "@/lib/spam/reports/find-report";
import { operator, reports } from "../../support/in-process";

export const post = (events: unknown[], more = {}, auth = operator) =>
  countEvents(auth, parseInput(eventsInput, { events, ...more }));

export const times = (count: number, event: (n: number) => object) =>
  Array.from({ length: count }, (_, n) => event(n));

export const ago = (seconds: number) => new Date(Date.now() - seconds * 1000).toISOString();

/** One that no other test has counted in the shared Redis. */
export const newAddress = () => `198.${18 + randomInt(2)}.${randomInt(256)}.${randomInt(256)}`;

export async function evidenceOf(ip: string, auth = operator) {
  const [report] = await reports({ q: ip, status: "all" });
  return (await showReport(auth, report!)).evidence;
}
