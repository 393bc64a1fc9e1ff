import type { Command } from "commander";
import { InputError } from "@/lib/errors";
import { chooseFormat } from "@/lib/logs/choose-format";
import { logLines } from "@/lib/logs/log-lines";
import { eventOf, type LogReader } from "@/lib/logs/log-reader";
import { counted, NOTHING_UNDERSTOOD, type Tally } from "@/lib/logs/tally";
import { bytesOf, type LogFlags, readOptionsOf, withLogFlags } from "./log-options";
import { print } from "./print";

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
  for await (const { firstLine, lines } of logLines(bytesOf(path), Infinity)) {
    let text = "";
    reader.read(lines, firstLine, (sighting, lineNumber) => {
      text += `{"lineNumber":${lineNumber},${JSON.stringify(eventOf(sighting)).slice(1)}\n`;
    });
    if (text !== "") yield text;
  }
}

function sumUp({ lines, events, skipped }: Tally): void {
  if (skipped.size === 0 && lines > 0) return;
  console.error(`${counted(lines, "line")} gave ${counted(events, "event")}.`);
  for (const [{ reason }, { count, firstLine }] of skipped)
    console.error(`No event from ${counted(count, "line")}, first line ${firstLine}: ${reason}`);
}
