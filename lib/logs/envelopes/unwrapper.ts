import { LONGEST_LINE } from "@/lib/text/lines";
import { isNginxJson } from "../formats/nginx-json";
import { parseJsonLine } from "../json-line";
import { type Entry, Skip, TOO_LONG } from "../reading";
import { criEntry, dockerEntry, dropStamp, openCompose } from "./docker";
import { journalEntry } from "./journal";
import { openSyslog } from "./syslog";

const PIECE = new Skip("The line is one piece of a longer message.", false);
const CONTINUATION = new Skip("The line goes on with the message above it.", false);
const MOST_OPEN_MESSAGES = 32;
/** Most lines start so, and no envelope does. */
const IPV4_FIRST = /^[\d.]+ /;

/**
 * Takes lines out of their envelopes: at most one of a container or the journal, and then one of syslog. Nothing
 * inside is opened again, since there a visitor may have written what looks like an envelope.
 */
export class Unwrapper {
  /** The start of each stream's unfinished message, or null if that is lost. */
  readonly #pieces: Map<string, string | null>;
  #hasSyslog = false;

  constructor(unfinished: readonly string[] = []) {
    this.#pieces = new Map(unfinished.map((stream) => [stream, null]));
  }

  /** The streams that are in the middle of a message. */
  get unfinished(): string[] {
    return [...this.#pieces.keys()];
  }

  unwrap(text: string): Entry | Skip {
    const isBare = IPV4_FIRST.test(text);
    const record = isBare ? null : recordIn(text);
    if (record instanceof Skip) return record;
    const entry = record ? this.#joined(record) : { message: text, line: text, whole: text };
    if (entry instanceof Skip) return entry;
    if (entry.whole.length > LONGEST_LINE) entry.isCut = true;
    if (isBare || entry.isJournal) return entry;

    if (!record) openCompose(entry);
    const isStamped = !record && entry.time !== undefined;
    openSyslog(entry);
    if (isStamped && entry.program === undefined) {
      dropStamp(entry);
      openSyslog(entry);
    }
    if (entry.program !== undefined) this.#hasSyslog = true;
    // That is how journalctl and syslog print the further lines of any program's message.
    else if (this.#hasSyslog && /^\s/.test(entry.line)) return CONTINUATION;
    return entry;
  }

  /** A later piece starts wherever the visitor's text had got to, so it is never read by itself. */
  #joined(entry: Entry): Entry | Skip {
    if (!entry.isPartial && this.#pieces.size === 0) return entry;
    const stream = `${entry.service ?? entry.pid ?? ""} ${entry.stream}`;
    const start = this.#pieces.get(stream);
    const message = start === null ? null : (start ?? "") + entry.message;
    this.#pieces.delete(stream);
    if (entry.isPartial) {
      const hasRoom = this.#pieces.size < MOST_OPEN_MESSAGES && (message?.length ?? 0) <= LONGEST_LINE;
      this.#pieces.set(stream, hasRoom ? message : null);
      if (this.#pieces.size > MOST_OPEN_MESSAGES ** 2) this.#pieces.delete(this.unfinished[0]!);
      return PIECE;
    }
    if (message === null) return TOO_LONG;
    const line = entry.line.slice(0, entry.line.length - entry.message.length) + message;
    return { ...entry, message, line, whole: line };
  }
}

function recordIn(text: string): Entry | Skip | null {
  if (!text.startsWith("{")) return criEntry(text);
  if (!text.includes('"stream"') && !text.includes('"__REALTIME_TIMESTAMP"')) return null;
  if (text.length > LONGEST_LINE) return TOO_LONG;
  const json = parseJsonLine(text);
  if (json instanceof Skip) return json;
  return isNginxJson(json) ? null : (dockerEntry(json) ?? journalEntry(json));
}
