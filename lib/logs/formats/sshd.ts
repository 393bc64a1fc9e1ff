// Jan 31 12:00:00 host sshd[101]: Failed password for root from 198.51.100.7 port 4001 ssh2
import { parseAddress } from "@/lib/address";
import { SSH } from "@/lib/events";
import { type Entry, type Reading, Skip } from "../reading";
import { RecentMap } from "../recent-map";
import { OTHER_SSHD_MESSAGE, readSshdMessage, type Step } from "./sshd-messages";

const NO_FAILURE = new Skip("The line tells of no failed sign-in.", false);
const COUNTED = new Skip("The failure was counted at an earlier line.", false);
const REPEATED = /^message repeated (\d{1,9}) times: \[ ?(.*?) ?\]$/s;
/** sshd allows six guesses on a connection unless told otherwise. */
const MOST_REPEATS = 100;
/** sshd lets 100 wait for a password at once, and one log can hold several servers. */
const MOST_CONNECTIONS = 2000;

/** Of a connection that has had an event: whether that event stands for a guess that is yet to be logged. */
type Progress = "ahead" | "ahead by PAM" | "level";
export type SshdMemory = [string, Progress][];

/** One event for each failed guess, and one for a connection that failed without a guess. */
export class SshdFormat {
  readonly connections: RecentMap<Progress>;

  constructor(memory?: SshdMemory) {
    this.connections = new RecentMap(MOST_CONNECTIONS, memory);
  }

  /** Null if the line is of another format. */
  read({ message, line, program, pid, time }: Entry): Reading | null {
    // Each of sshd's messages starts with a letter, and most requests with a digit.
    if (program === undefined && message < "A") return null;
    const repeated = message.startsWith("message repeated") ? REPEATED.exec(message.trimEnd()) : null;
    const found = readSshdMessage(repeated?.[2] ?? message.trimEnd());
    const address = found && parseAddress(found.ip);
    if (!address) return program?.includes("sshd") || OTHER_SSHD_MESSAGE.test(message) ? NO_FAILURE : null;

    const { step, ip, port, user } = found;
    // With neither, nothing ties the line to the rest of its connection, which will be counted anyway.
    if (step === "early guess" && pid === undefined) return NO_FAILURE;
    const process = `${ip} ${pid ?? ""}`;
    const connection = port === undefined ? process : `${process} ${port}`;
    const before = this.#progress(process, connection, step);
    const repeats = Math.min(Number(repeated?.[1] ?? 1), MOST_REPEATS);
    const [times, after] = advance(step, before, repeats);
    if (after) this.connections.set(connection, after);
    return times > 0 ? { kind: SSH, address, time, user, line, times } : COUNTED;
  }

  /** PAM's lines name no port, so they find their connection by its process. */
  #progress(process: string, connection: string, step: Step): Progress | undefined {
    const known =
      step === "early guess" ? this.connections.findKey((key) => key.startsWith(`${process} `)) : connection;
    const [byProcess, byPort] = [this.connections.take(process), this.connections.take(known ?? connection)];
    return byProcess ?? byPort;
  }
}

/** How many events a step adds, and where that leaves its connection. */
function advance(step: Step, before: Progress | undefined, repeats: number): [number, Progress | undefined] {
  switch (step) {
    case "doomed":
      return [repeats, "ahead"];
    case "guess":
      return [repeats - (before?.startsWith("ahead") ? 1 : 0), "level"];
    case "early guess":
      return [repeats - (before === "ahead" ? 1 : 0), "ahead by PAM"];
    case "failed":
      return [before ? 0 : 1, before ?? "level"];
    case "closed":
      return [before ? 0 : 1, undefined];
  }
}
