import { hostname } from "node:os";
import { basename, resolve } from "node:path";
import type { Command } from "commander";
import { chooseFormat } from "@/lib/logs/choose-format";
import { FileSource } from "@/lib/logs/follow/file-source";
import { follow } from "@/lib/logs/follow/follow";
import { JournalSource } from "@/lib/logs/follow/journal-source";
import { Sender } from "@/lib/logs/follow/sender";
import type { Source } from "@/lib/logs/follow/source";
import { defaultStatePath, StateFile } from "@/lib/logs/follow/state-file";
import { StreamSource } from "@/lib/logs/follow/stream-source";
import { type LogFlags, readOptionsOf, withLogFlags } from "./log-options";
import { remoteServer } from "./remote-server";

type Flags = LogFlags & { state?: string; fromStart?: boolean; site?: string };

export function registerFollow(program: Command): void {
  withLogFlags(program.command("follow <source>"))
    .description("send the events of a file, a quoted glob or stdin (-) to DOORWARD_URL, with DOORWARD_KEY")
    .option("--journal", "SOURCE is a systemd unit")
    .option("--state <file>", "where to keep its place (default: in ~/.local/state/doorward)")
    .option("--from-start", "with no saved place, read what is there already")
    .option("--site <slug>", "the site (default: the key's)")
    .action(run);
}

async function run(given: string, flags: Flags): Promise<void> {
  const { journal, filter, site, fromStart = false } = flags;
  const say = (text: string): void => console.error(text);
  const server = remoteServer("count attempts");
  const openReader = chooseFormat(readOptionsOf(flags));
  const isPipe = given === "-" && !journal;
  const what = journal ? `the journal of ${given}` : isPipe ? "standard input" : resolve(given);
  const subject = filter ? `${what} through ${basename(filter)}` : what;
  if (isPipe && flags.state)
    say("notice: --state does nothing here, since standard input cannot be read again.");
  const stateFile = isPipe
    ? undefined
    : new StateFile(flags.state ?? defaultStatePath(`${subject} ${site} ${server.url}`), subject);

  const stopping = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stopping.abort());
  let source: Source | undefined;
  try {
    const saved = stateFile?.load();
    const options = { saved: saved?.place, fromStart, say };
    source = journal
      ? new JournalSource(given, options)
      : isPipe
        ? new StreamSource(process.stdin)
        : new FileSource(what, options);
    const start = saved ? "where it left off" : fromStart || isPipe ? "the start" : "the end";
    const follower = { host: hostname(), source: subject };
    const started = (): void =>
      say(
        `Following ${subject} from ${start}.${stateFile ? ` Its place is kept in ${stateFile.path}.` : ""}`,
      );
    await follow({
      source,
      openReader,
      sender: new Sender(server, say),
      stateFile,
      saved,
      site,
      follower,
      say,
      started,
      stop: stopping.signal,
    });
  } finally {
    source?.close();
    stateFile?.release();
  }
}
