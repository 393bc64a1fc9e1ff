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

async function* jsonLines(reader: LogReader, path: string): AsyncGenerator<string> {
  for await (const { firstLine, lines } of logLines(bytesOf(path), Infinity, SLICE_BYTES)) {
    const events: object[] = [];
    reader.read(lines, firstLine, (sighting, lineNumber) => events.push(eventOf(sighting, { lineNumber })));
    // One call for all is a third quicker. Inside a text each quote is escaped, so this is found only between events.
    const text = JSON.stringify(events).slice(1, -1).replaceAll(',{"lineNumber":', '\n{"lineNumber":');
    if (text !== "") yield `${text}\n`;
  }
}

function sumUp({ lines, events, skipped }: Tally): void {
  if (skipped.size === 0 && lines > 0) return;
  console.error(`${counted(lines, "line")} gave ${counted(events, "event")}.`);
  for (const [{ reason }, { count, firstLine }] of skipped)
    console.error(`No event from ${counted(count, "line")}, first line ${firstLine}: ${reason}`);
}
