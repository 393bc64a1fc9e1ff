import { formatNetwork } from "@/lib/address";
import { type Event, type EventFields, keptLine, pathWithoutQuery } from "@/lib/events";
import { Unwrapper } from "./envelopes/unwrapper";
import { type Entry, type Format, type Sighting, Skip } from "./reading";
import { Tally } from "./tally";
import { isoText } from "./time";

export type ReaderMemory = { format?: unknown; unfinished?: string[] };

/**
 * Turns the lines of one log into sightings, whatever their envelope and format. `parse`, `follow` and `replay` all
 * read through it.
 */
export class LogReader {
  readonly #unwrapper: Unwrapper;

  constructor(
    private readonly format: Format,
    readonly tally = new Tally(),
    unfinished?: string[],
  ) {
    this.#unwrapper = new Unwrapper(unfinished);
  }

  remembered(): ReaderMemory {
    return { format: this.format.remembered?.(), unfinished: this.#unwrapper.unfinished };
  }

  /** Calls `found` once for each event, in the order of the lines. */
  read(
    lines: readonly string[],
    firstLine: number,
    found: (sighting: Sighting, lineNumber: number) => void,
  ): void {
    // Files that were joined have a byte-order mark in the middle.
    const opened = lines.map((line) =>
      line.trim() === "" ? null : this.#unwrapper.unwrap(line.startsWith("\uFEFF") ? line.slice(1) : line),
    );
    const readings = this.format.read(
      opened.filter((entry): entry is Entry => entry !== null && !(entry instanceof Skip)),
    );
    let next = 0;
    opened.forEach((entry, at) => {
      if (entry === null) return;
      this.tally.lines++;
      const reading = entry instanceof Skip ? entry : readings[next++]!;
      if (reading instanceof Skip) return this.tally.skip(reading, firstLine + at, lines[at]!);
      for (let left = reading.times ?? 1; left > 0; left--) {
        this.tally.events++;
        found(reading, firstLine + at);
      }
    });
  }
}

/** Watches match on these, so they are cut only where no server would have taken more. */
const LONGEST_FIELD = 8192;

/** The event as it is printed and sent: without the request's query. Its fields follow those of `into`. */
export function eventOf(sighting: Sighting, into: object = {}): Event {
  const event = into as Event;
  event.kind = sighting.kind;
  event.ip = formatNetwork(sighting.address);
  if (sighting.time !== undefined) event.at = isoText(sighting.time);
  fieldsOf(sighting, event);
  if (sighting.line !== undefined) event.line = keptLine(sighting.line);
  return event;
}

export function jsonOf(sighting: Sighting, lineNumber: number): string {
  return sighting.asJson?.(lineNumber) ?? JSON.stringify(eventOf(sighting, { lineNumber }));
}

/** All that a watch can match. */
export function fieldsOf(sighting: Sighting, fields: EventFields = {}): EventFields {
  const { method, host, path, status, userAgent, user } = sighting;
  if (method !== undefined) fields.method = method.slice(0, LONGEST_FIELD);
  if (host !== undefined) fields.host = pathWithoutQuery(host).slice(0, LONGEST_FIELD);
  if (path !== undefined) fields.path = pathWithoutQuery(path).slice(0, LONGEST_FIELD);
  if (status !== undefined) fields.status = status;
  if (userAgent !== undefined) fields.userAgent = userAgent.slice(0, LONGEST_FIELD);
  if (user !== undefined) fields.user = user.slice(0, LONGEST_FIELD);
  return fields;
}
