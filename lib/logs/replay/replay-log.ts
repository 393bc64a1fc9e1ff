import { setImmediate } from "node:timers/promises";
import { covers, formatNetwork, type Network, specialSpace } from "@/lib/address";
import { InputError } from "@/lib/errors";
import { MemoryAttemptStore } from "@/lib/spam/attempts/memory-store";
import type { UnreadableLine } from "../tally";
import { type LogOptions, readLog } from "./read-log";
import type { RequestTable } from "./request-table";

export interface ReplayOptions extends Omit<LogOptions, "notice"> {
  windowMs: number;
  spareCrawlers?: boolean;
  /** How many of the reported addresses to list. 1,000 unless given. */
  maxListed?: number;
}

export interface ReplayedAddress {
  address: string;
  requests: number;
  crossings: number;
  /** ISO 8601. */
  firstCrossingAt: string;
  /** A few of its lines that counted, without their queries. */
  samples: string[];
}

export interface ReplayResult {
  /** Every line that is not blank, readable or not. */
  lines: number;
  /** The events that the rule counts. */
  matched: number;
  /** As they are counted: an IPv6 network is one. */
  addresses: number;
  reported: number;
  crossings: number;
  unreadable: number;
  /** The first few. */
  unreadableSamples: UnreadableLine[];
  /** Who would have been blocked: most crossings first, then earliest first. */
  blocked: ReplayedAddress[];
  /** What else the reader of these figures should know. */
  notices: string[];
}

type Offender = { client: number; requests: number; crossings: number; firstCrossing: number };

/** How long the gate may have to wait. It is a time, since a cast costs more the higher the limit is. */
const TURN_MS = 2;

/** Counts a log's events that the rule matches, in time order, and tells who would have been reported. */
export async function replayLog(
  bytes: AsyncIterable<Uint8Array>,
  options: ReplayOptions,
): Promise<ReplayResult> {
  const { limit, windowMs, ipv6Prefix = 64, maxListed = 1000, trustedProxies = [] } = options;
  if (!Number.isInteger(limit) || limit < 0)
    throw new InputError("limit", "It must be a whole number from 0 up.");
  if (!Number.isFinite(windowMs) || windowMs <= 0)
    throw new InputError("window", "It must be longer than zero.");
  if (!Number.isInteger(ipv6Prefix) || ipv6Prefix < 1 || ipv6Prefix > 128) {
    throw new InputError("ipv6Prefix", "It must be a whole number from 1 to 128.");
  }

  const notices: string[] = [];
  const { table, samples, tally } = await readLog(bytes, {
    ...options,
    notice: (text) => notices.push(text),
  });
  let [reported, crossings] = [0, 0];
  let worst: Offender[] = [];
  for await (const offender of findOffenders(table, limit, windowMs)) {
    reported++;
    crossings += offender.crossings;
    if (worst.push(offender) > maxListed * 2) worst = top(worst, maxListed);
  }

  const blocked = top(worst, maxListed).map((offender) => ({
    address: formatNetwork(table.networkOf(offender.client)),
    requests: offender.requests,
    crossings: offender.crossings,
    firstCrossingAt: new Date(offender.firstCrossing).toISOString(),
    samples: samples.of(offender.client),
  }));
  const isNoVisitor = (network: Network): boolean =>
    specialSpace(network) !== null || trustedProxies.some((range) => covers(range, network));
  if (worst.some(({ client }) => isNoVisitor(table.networkOf(client))))
    notices.push(
      "Some of these are private addresses or trusted proxies, whose events a server does not count.",
    );
  if (options.spareCrawlers && reported > 0)
    notices.push("Replay asks no DNS, so it also lists the search engines that the watch would spare.");
  const { lines, unreadable, unreadableSamples } = tally;
  const figures = {
    lines,
    matched: table.requests,
    addresses: table.clients,
    reported,
    crossings,
    unreadable,
  };
  return { ...figures, unreadableSamples, blocked, notices };
}

/**
 * One client's attempts never affect another's, so each is replayed on its own. That needs no sort of the
 * whole log, and the store, which is bounded, never has to drop a key however many addresses there are.
 */
async function* findOffenders(
  table: RequestTable,
  limit: number,
  windowMs: number,
): AsyncGenerator<Offender> {
  const store = new MemoryAttemptStore();
  let cast = 0;
  let turnBegan = performance.now();
  for (let client = 0; client < table.clients; client++) {
    const key = String(client);
    const times = await table.timesOf(client);
    const offender = { client, requests: times.length, crossings: 0, firstCrossing: 0 };
    const values = table.valuesOf(client, times);
    for (let at = 0; at < times.length; at++) {
      const now = times[at]!;
      const window = { limit, windowMs, now, ...(values && { value: String(values[at]) }) };
      const crossed =
        limit === 0 || (store.record(key, window) === null && store.drain(key, window) !== null);
      if (crossed && offender.crossings++ === 0) offender.firstCrossing = now;
      if (++cast % 64 === 0 && performance.now() - turnBegan > TURN_MS) {
        await setImmediate();
        turnBegan = performance.now();
      }
    }
    store.forget(key);
    if (offender.crossings > 0) yield offender;
  }
}

function top(offenders: Offender[], count: number): Offender[] {
  return offenders
    .sort((a, b) => b.crossings - a.crossings || a.firstCrossing - b.firstCrossing)
    .slice(0, count);
}
