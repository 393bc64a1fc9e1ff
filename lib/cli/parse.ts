import type { Command } from "commander";
import { InputError } from "@/lib/errors";
import { chooseFormat } from "@/lib/logs/choose-format";
import { logLines } from "@/lib/logs/log-lines";
import { jsonOf, type LogReader } from "@/lib/logs/log-reader";
import { counted, NOTHING_UNDERSTOOD, type Tally } from "@/lib/logs/tally";
import { TextBuffer } from "@/lib/text/text-buffer";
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

async function* jsonLines(reader: LogReader, path: string): AsyncGenerator<Uint8Array> {
  const output = new TextBuffer();
  for await (const { firstLine, lines } of logLines(bytesOf(path), Infinity, SLICE_BYTES)) {
    reader.read(lines, firstLine, (sighting, lineNumber) => output.add(`${jsonOf(sighting, lineNumber)}\n`));
    // `print` has written these bytes before it asks for more.
    yield output.take();
  }
}

function sumUp({ lines, events, skipped }: Tally): void {
  if (skipped.size === 0 && lines > 0) return;
  console.error(`${counted(lines, "line")} gave ${counted(events, "event")}.`);
  for (const [{ reason }, { count, firstLine }] of skipped)
    console.error(`No event from ${counted(count, "line")}, first line ${firstLine}: ${reason}`);
}
