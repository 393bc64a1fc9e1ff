import { countingNetwork } from "@/lib/address";
import { InputError, TooLargeError } from "@/lib/errors";
import { type Distinct, distinctValue, Matcher, type Selector } from "@/lib/events";
import { chooseFormat, type ReadOptions } from "../choose-format";
import { logLines } from "../log-lines";
import type { Sighting } from "../reading";
import { NOTHING_UNDERSTOOD, type Tally } from "../tally";
import { RequestTable } from "./request-table";
import { Samples, SAMPLES_EACH } from "./samples";

const MAX_LOG_BYTES = 8 * 2 ** 30;
export const MAX_LOG_LINES = 20_000_000;
/** Stands in a selector's `on` for whatever the log holds. */
export const ANY_KIND = "*";

export interface LogOptions extends ReadOptions {
  limit: number;
  /** Without one, every event counts. */
  selector?: Selector | null;
  distinct?: Distinct | null;
  /** IPv6 counts per network of this length. 64 unless given. */
  ipv6Prefix?: number;
  maxLines?: number;
}

export async function readLog(
  bytes: AsyncIterable<Uint8Array>,
  options: LogOptions,
): Promise<{ table: RequestTable; samples: Samples; tally: Tally }> {
  const { limit, selector, distinct, ipv6Prefix = 64, maxLines = MAX_LOG_LINES, notice } = options;
  const reader = chooseFormat(options)();
  const { tally } = reader;
  const table = new RequestTable();
  const samples = new Samples((client) => table.countOf(client));
  const matcher = selector && new Matcher([selector], (one) => one);
  const isAnyKind = selector?.on.includes(ANY_KIND);
  const kinds = new Set<string>();
  let [time, untimed] = [0, 0];

  function add(sighting: Sighting): void {
    kinds.add(sighting.kind);
    if (matcher?.match(isAnyKind ? ANY_KIND : sighting.kind, sighting).length === 0) return;
    const value = distinct ? distinctValue(sighting, distinct) : undefined;
    if (distinct && value === undefined) return;
    if (sighting.time === undefined) untimed++;
    time = sighting.time ?? time;
    const client = table.add(countingNetwork(sighting.address, ipv6Prefix), time, value);
    if (table.countOf(client) + SAMPLES_EACH > limit + 1) samples.add(client, sighting.line);
  }

  for await (const { firstLine, lines } of logLines(bytes, MAX_LOG_BYTES)) {
    reader.read(lines, firstLine, add);
    if (Math.max(tally.lines, tally.events) > maxLines)
      throw new TooLargeError(
        `The log has more than ${maxLines.toLocaleString("en-US")} lines. Replay a part of it.`,
      );
  }

  // "Nobody would have been blocked" is the wrong thing to say about a log that was not understood.
  const [sample] = tally.unreadableSamples;
  if (tally.understandsNothing)
    throw new InputError("file", `${NOTHING_UNDERSTOOD} Line ${sample!.line}: ${sample!.reason}`);
  if (tally.lines > 0 && table.requests === 0) {
    const found = `The log's events are of the kind ${[...kinds].join(" and ")}, and none matches.`;
    notice?.(kinds.size === 0 ? "No line of the log gave an event." : found);
  }
  if (untimed > 0)
    notice?.("Some lines have no time. Each counts as of the last time before it, or all as of one moment.");
  return { table, samples, tally };
}
