import type { Command } from "commander";
import { InputError } from "@/lib/errors";
import { chooseFormat } from "@/lib/logs/choose-format";
import { logLines } from "@/lib/logs/log-lines";
import { eventOf, type LogReader } from "@/lib/logs/log-reader";
import { counted, NOTHING_UNDERSTOOD, type Tally } from "@/lib/logs/tally";
import { bytesOf, type LogFlags, readOptionsOf, withLogFlags } from "./log-options";
import { print } from "./print";

/** Nothing else waits for this process, so it can take larger steps than an upload. */
const SLICE_BYTES = 65_536;
/** Their JSON stays under 128 KB as a rule. For a longer text V8 asks the system for fresh memory. */
const EVENTS_AT_ONCE = 256;
const LINE_FEED = 10;

export function registerParse(program: Command): void {
  withLogFlags(program.command("parse <log>"))
    .description("print the events in a log (- for stdin) as lines of JSON; needs no database")
    .action(async (path: string, flags: LogFlags) => {
      const reader = chooseFormat(readOptionsOf(flags))();
      await print(jsonLines(reader, path));
      sumUp(reader.tally);
      if (reader.tally.understandsNothing && !flags.filter)
        throw new InputError("LOG", flags.logFormat ? "No line fits --log-format." : NOTHING_UNDERSTOOD);
    });
}

async function* jsonLines(reader: LogReader, path: string): AsyncGenerator<Uint8Array> {
  for await (const { firstLine, lines } of logLines(bytesOf(path), Infinity, SLICE_BYTES)) {
    const events: object[] = [];
    reader.read(lines, firstLine, (sighting, lineNumber) => events.push(eventOf(sighting, { lineNumber })));
    for (let at = 0; at < events.length; at += EVENTS_AT_ONCE)
      yield asLines(events.slice(at, at + EVENTS_AT_ONCE));
  }
}

/** Inside a text each quote is escaped, and one that closes a text has no letter after it. */
const NEXT_EVENT = Buffer.from('{"l');

/** Makes lines out of the JSON of the whole list, which is much quicker to get than that of each event. */
function asLines(events: object[]): Uint8Array {
  const json = JSON.stringify(events);
  // Room for any text, which saves a pass to measure it.
  const room = Buffer.allocUnsafe(3 * json.length);
  const bytes = room.subarray(1, room.write(json));
  for (let at = bytes.indexOf(NEXT_EVENT, 1); at > 0; at = bytes.indexOf(NEXT_EVENT, at + 1))
    bytes[at - 1] = LINE_FEED;
  bytes[bytes.length - 1] = LINE_FEED;
  return bytes;
}

function sumUp({ lines, events, skipped }: Tally): void {
  if (skipped.size === 0 && lines > 0) return;
  console.error(`${counted(lines, "line")} gave ${counted(events, "event")}.`);
  for (const [{ reason }, { count, firstLine }] of skipped)
    console.error(`No event from ${counted(count, "line")}, first line ${firstLine}: ${reason}`);
}
