import { type ChildProcess, spawn } from "node:child_process";
import { UnavailableError } from "@/lib/errors";
import type { Lines, Source, SourceOptions } from "./source";
import { StreamSource } from "./stream-source";

/** After an entry, or else from a time in seconds. */
type Place = { cursor: string } | { since: number };

const CURSOR = /"__CURSOR" ?: ?"([\w=;]+)"/;

/** A systemd unit's journal, through `journalctl`, which also tells on stderr if this user may not read it. */
export class JournalSource implements Source {
  #place: Place;
  #failure: string | undefined;
  readonly #child: ChildProcess;
  readonly #output: StreamSource;

  constructor(unit: string, { saved, fromStart }: SourceOptions) {
    const place = (this.#place = (saved as Place | undefined) ?? {
      since: fromStart ? 0 : Date.now() / 1000,
    });
    const start = "cursor" in place ? `--after-cursor=${place.cursor}` : `--since=@${place.since}`;
    const flags = [`--unit=${unit}`, start, "--follow", "--no-tail", "--all", "--output=json"];
    this.#child = spawn("journalctl", flags, { stdio: ["ignore", "pipe", "inherit"] })
      .on("error", ({ message }) => (this.#failure = `journalctl cannot be run: ${message}`))
      .on("exit", (code, signal) => (this.#failure = `journalctl ended with ${signal ?? `status ${code}`}.`));
    this.#output = new StreamSource(this.#child.stdout!);
  }

  next(): Lines | null {
    // What it left in the pipe may be cut short. The next run reads that again.
    if (this.#failure !== undefined) throw new UnavailableError(this.#failure);
    const next = this.#output.next();
    const cursor = CURSOR.exec(next?.lines.findLast((line) => CURSOR.test(line)) ?? "")?.[1];
    if (cursor !== undefined) this.#place = { cursor };
    return next;
  }

  place(): Place {
    return this.#place;
  }

  close(): void {
    this.#child.kill();
  }
}
