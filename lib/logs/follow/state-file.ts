import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { InputError, messageOf } from "@/lib/errors";
import type { State } from "./source";

export function digest(data: string | Buffer): string {
  return createHash("sha256").update(data).digest("hex").slice(0, 24);
}

export function defaultStatePath(identity: string): string {
  const { STATE_DIRECTORY, XDG_STATE_HOME } = process.env;
  const folder =
    STATE_DIRECTORY?.split(":")[0] || join(XDG_STATE_HOME || join(homedir(), ".local/state"), "doorward");
  return join(folder, `follow-${digest(identity)}.json`);
}

/** A follower's saved state. One process has it at a time: two would each count every line. */
export class StateFile {
  constructor(
    readonly path: string,
    /** What is followed, and how. */
    private readonly subject: string,
  ) {
    try {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      const holder = existsSync(`${path}.lock`) ? Number(readFileSync(`${path}.lock`, "utf8")) : 0;
      if (isFollower(holder)) throw new Error(`process ${holder} is following with it`);
      if (holder !== 0 || existsSync(`${path}.lock`)) rmSync(`${path}.lock`);
      writeFileSync(`${path}.lock`, String(process.pid), { flag: "wx" });
    } catch (error) {
      throw new InputError("state", `${path} cannot be used: ${messageOf(error)}.`);
    }
  }

  load(): State | undefined {
    const text = existsSync(this.path) ? readFileSync(this.path, "utf8") : "";
    if (text === "") return undefined;
    let saved: (State & { subject?: unknown }) | null = null;
    try {
      saved = JSON.parse(text) as State;
    } catch {
      // Told below, like any other file that is no state.
    }
    if (typeof saved?.subject !== "string" || !Array.isArray(saved.unsent))
      throw new InputError(
        "state",
        `${this.path} is not a follower's state. Name another file, or delete it to start anew.`,
      );
    if (saved.subject !== this.subject)
      throw new InputError(
        "state",
        `${this.path} is the state for ${saved.subject}. Name another file, or delete it to start anew.`,
      );
    return saved;
  }

  /** All of it or none, also when the power fails. */
  save(state: State): void {
    const file = openSync(`${this.path}.new`, "w", 0o600);
    try {
      writeFileSync(file, JSON.stringify({ subject: this.subject, ...state }));
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(`${this.path}.new`, this.path);
  }

  release(): void {
    rmSync(`${this.path}.lock`, { force: true });
  }
}

function isFollower(pid: number): boolean {
  if (!(pid > 0) || pid === process.pid) return false;
  try {
    // After a restart of the machine, the number may be another program's.
    if (existsSync("/proc/self")) return readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("\0follow\0");
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
