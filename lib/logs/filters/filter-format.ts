import { fullPrefix, parseNetwork } from "@/lib/address";
import { lineWithoutQuery } from "@/lib/events";
import { mapInTime, RAN_AWAY } from "../deadline";
import { isAmong, OTHER_PROGRAM } from "../envelopes/writer";
import { type Context, type Entry, type Format, type Reading, Skip, TOO_LONG } from "../reading";
import { type ConnectionMemory, Connections, partyOf } from "./connections";
import type { Filter } from "./load-filter";
import { type Matched, matchLine } from "./match-line";

const NO_MATCH = new Skip("The filter does not match the line.", false);
const IGNORED = new Skip("The filter's ignoreregex matches the line.", false);
const NO_FAILURE = new Skip("The filter matches the line, but not as a failure.", false);
const NO_ADDRESS = new Skip(
  "The line names a host or a range in place of an address. Names are never looked up.",
);
const NO_DATE =
  "The filter matches lines in which its datepattern finds no date. They count as of when they are read.";

type Memory = { connections: ConnectionMemory; held: readonly string[] };

/** Reads a log through one of fail2ban's filters. */
export class FilterFormat implements Format {
  readonly #connections: Connections;
  #last: Matched;

  constructor(
    private readonly filter: Filter,
    private readonly context: Context,
    remembered?: unknown,
  ) {
    const memory = remembered as Memory | undefined;
    this.#connections = new Connections(memory?.connections);
    this.#last = {
      groups: undefined,
      isIgnored: false,
      date: undefined,
      isDated: false,
      held: memory?.held ?? [],
    };
  }

  remembered(): Memory {
    return { connections: [...this.#connections.open], held: this.#last.held.map(lineWithoutQuery) };
  }

  read(entries: readonly Entry[]): Reading[] {
    const { programs } = this.context;
    const skips = entries.map((entry) =>
      entry.isCut ? TOO_LONG : programs && !isAmong(entry, programs) ? OTHER_PROGRAM : null,
    );
    const wanted = entries.filter((_entry, at) => skips[at] === null);
    const results = mapInTime(
      wanted,
      (entry, previous: Matched | undefined) => matchLine(this.filter, entry, previous),
      this.#last,
    );
    let next = 0;
    return entries.map((entry, at) => skips[at] ?? this.#reading(entry, results[next++]!));
  }

  #reading(entry: Entry, matched: Matched | null): Reading {
    if (matched === null) return RAN_AWAY;
    const { groups, isIgnored, date, isDated } = (this.#last = matched);
    if (groups === undefined) return NO_MATCH;
    if (isIgnored) return IGNORED;
    const party = groups.mlfid === undefined ? partyOf(groups) : this.#connections.add(groups.mlfid, groups);
    if (party === null || (groups.mlfid === undefined && groups.nofail)) return NO_FAILURE;
    const address = parseNetwork(party.ip ?? "");
    if (address === null || address.prefix < fullPrefix(address.family)) return NO_ADDRESS;

    // The later lines of a message that takes several have no date of their own.
    const time = (isDated ? date!.time : (entry.time ?? date?.time)) ?? undefined;
    if (time === undefined) this.context.notice(NO_DATE);
    return { kind: this.filter.name, address, time, user: party.user, line: entry.line };
  }
}
