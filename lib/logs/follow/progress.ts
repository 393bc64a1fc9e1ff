import { counted, Tally } from "../tally";
import type { Answer } from "./sender";

const FIRST_MS = 1000;
const THEN_MS = 60_000;
/** Further back than a busy server's delay, and less far than any other time zone. */
const STALE_MS = 25 * 60_000;

/** Tells the operator what was read and what came of it: soon at first, and then once a minute. */
export class Progress {
  readonly tally = new Tally();
  lastLineAt: string | undefined;
  #counted = 0;
  #filed = 0;
  #told = { at: Date.now(), text: "", pause: FIRST_MS };
  readonly #warned = new Set<string>();

  constructor(private readonly say: (text: string) => void) {}

  answered({ counted, filed, rejected }: Answer): void {
    this.#counted += counted;
    this.#filed += filed;
    if (rejected[0]) this.#warn("rejected", `Doorward rejects events: ${rejected[0].reason}`);
  }

  checkClock(time: number | undefined, writtenAt: number | undefined): void {
    if (time !== undefined && writtenAt !== undefined && writtenAt - time > STALE_MS)
      this.#warn(
        "clock",
        `a new line has the time ${new Date(time).toISOString()}, and an event older than a watch's window counts nothing. If the log is in another time zone, set TZ.`,
      );
  }

  tell({ isLast = false } = {}): void {
    const { lines, events, unreadable, unreadableSamples, understandsNothing } = this.tally;
    const [sample] = unreadableSamples;
    if (sample && understandsNothing)
      this.#warn(
        "nothing",
        `no line is understood so far. Give --log-format or --filter. ${sample.reason}\n  ${sample.text}`,
      );
    else if (sample) this.#warn("some", `a line is unreadable. ${sample.reason}\n  ${sample.text}`);
    if (lines === 0 || (!isLast && Date.now() - this.#told.at < this.#told.pause)) return;

    const read = `Read ${counted(lines, "line")}${unreadable > 0 ? ` (${unreadable} unreadable)` : ""}`;
    const text = `${read}: ${counted(events, "event")}, ${this.#counted} counted by a watch, ${counted(this.#filed, "report")} filed.`;
    if (text === this.#told.text) return;
    this.say(text);
    this.#told = { at: Date.now(), text, pause: Math.min(this.#told.pause * 2, THEN_MS) };
    if (events > 0 && this.#counted === 0 && (isLast || this.#told.pause > 4 * FIRST_MS))
      this.#warn(
        "uncounted",
        "no event has counted. Is a watch set with --on for them? Old events and private addresses do not count.",
      );
  }

  #warn(topic: string, text: string): void {
    if (!this.#warned.has(topic)) this.say(`warning: ${text}`);
    this.#warned.add(topic);
  }
}
