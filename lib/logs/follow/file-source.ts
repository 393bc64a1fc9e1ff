import { existsSync, statSync } from "node:fs";
import { InputError, messageOf } from "@/lib/errors";
import { fileProblem } from "../file-problem";
import { FollowedLog, type LogPlace } from "./followed-log";
import { isGlob, logsMatching } from "./glob";
import type { Lines, Source, SourceOptions } from "./source";

const LOOK_EVERY_MS = 500;

/** A file, or all that match a glob, now or later. */
export class FileSource implements Source {
  readonly #logs = new Map<string, FollowedLog>();
  readonly #failing = new Set<string>();
  readonly #isGlob: boolean;
  readonly #say: (text: string) => void;
  #looked = Date.now();

  constructor(
    private readonly source: string,
    { saved, fromStart, say }: SourceOptions,
  ) {
    this.#isGlob = isGlob(source);
    this.#say = say;
    if (!this.#isGlob) requirePlain(source);
    const places = new Map(Object.entries((saved ?? {}) as Record<string, LogPlace>));
    for (const path of new Set([...places.keys(), ...this.#paths(places.keys())])) {
      try {
        this.#logs.set(
          path,
          new FollowedLog(path, say, places.get(path) ?? (saved || fromStart ? "start" : "end")),
        );
      } catch (error) {
        const problem = fileProblem(error);
        throw problem ? new InputError("SOURCE", `${path} ${problem}`) : error;
      }
    }
    if (![...this.#logs.keys()].some(existsSync)) say(`warning: there is no ${source} yet. Waiting for it.`);
  }

  next(): Lines | null {
    if (this.#isGlob && Date.now() - this.#looked > LOOK_EVERY_MS) this.#look();
    for (const [path, log] of this.#logs) {
      const lines = this.#guarded(path, () => log.read());
      if (!lines) continue;
      // To the back, so that a busy log does not starve the others.
      this.#logs.delete(path);
      this.#logs.set(path, log);
      return { log: path, lines };
    }
    return null;
  }

  place(): Record<string, LogPlace> {
    return Object.fromEntries([...this.#logs].map(([path, log]) => [path, log.place()]));
  }

  close(): void {
    for (const log of this.#logs.values()) log.close();
  }

  #paths(known: Iterable<string>): string[] {
    return this.#isGlob ? logsMatching(this.source, known) : [this.source];
  }

  #look(): void {
    this.#looked = Date.now();
    for (const [path, log] of this.#logs) if (log.isGone && !existsSync(path)) this.#logs.delete(path);
    for (const path of this.#paths(this.#logs.keys())) {
      if (
        this.#logs.has(path) ||
        !this.#guarded(path, () => statSync(path, { throwIfNoEntry: false })?.isFile())
      )
        continue;
      if (this.#guarded(path, () => this.#logs.set(path, new FollowedLog(path, this.#say, "start"))))
        this.#say(`Found ${path}.`);
    }
  }

  /** logrotate makes a file first and gives it its owner afterwards, so a failure may pass. */
  #guarded<T>(path: string, step: () => T): T | null {
    try {
      return step();
    } catch (error) {
      const problem = `warning: ${path} ${fileProblem(error) ?? `cannot be read: ${messageOf(error)}`}. Trying again.`;
      if (!this.#failing.has(problem)) this.#say(problem);
      this.#failing.add(problem);
      return null;
    }
  }
}

function requirePlain(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory())
    throw new InputError("SOURCE", `${path} is a folder. Give a file, or a glob in quotes.`);
  if (path.endsWith(".gz") || stats?.isFile() === false)
    throw new InputError("SOURCE", `${path} is not a plain file. Pipe its text into "doorward follow -".`);
}
