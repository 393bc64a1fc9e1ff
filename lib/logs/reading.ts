import type { Network } from "@/lib/address";
import type { EventFields } from "@/lib/events";

/** A line of a log, taken out of whatever syslog, Docker or the journal put around it. */
export interface Entry {
  /** What the program itself wrote. */
  message: string;
  /** The message with its syslog prefix, if it has one. */
  line: string;
  /** The same with the prefix of `docker compose logs`, which the start of a line can resemble by chance. */
  whole: string;
  /** Who wrote it, according to syslog or the journal. */
  program?: string;
  pid?: string;
  /** The service in `docker compose logs`, or the container in the journal. */
  service?: string;
  /** Of a container: `stdout` or `stderr`. */
  stream?: string;
  /** The envelope's time. The message's own time, where it has one, is the better one. */
  time?: number | undefined;
  /** The journal keeps the time apart, so `line` holds none. */
  isJournal?: boolean;
  /** The next entry of this stream goes on with the same message. */
  isPartial?: boolean;
  /** The end of the line was too long to keep. */
  isCut?: boolean;
}

/** What a format finds in a line. Its fields are as logged, query and all. */
export interface Sighting extends EventFields {
  kind: string;
  address: Network;
  time: number | undefined;
  /** How many events the line stands for, if not one. */
  times?: number;
  /** What `jsonOf` would make of it, where the format knows a quicker way there. */
  asJson?: ((lineNumber: number) => string) | undefined;
}

/** Why a line gave no event. The reasons are few and fixed, so that they can be summed up. */
export class Skip {
  constructor(
    readonly reason: string,
    /** False for a line that was understood, and is no business of Doorward's. */
    readonly isUnreadable = true,
  ) {}
}

export type Reading = Sighting | Skip;

export interface Format {
  /** One reading for each entry. */
  read(entries: readonly Entry[]): Reading[];
  /** What it carries from one line to the next, as JSON, so that a follower can start again where it was. */
  remembered?(): unknown;
}

export interface Context {
  trustedProxies: readonly Network[];
  /** The only programs or services to read, in place of the usual names. */
  programs?: readonly string[] | undefined;
  /** Tells the user something about the log. The same text is passed on once. */
  notice: (text: string) => void;
}

export const TOO_LONG = new Skip("The line is longer than 65,536 characters.");
export const NO_SUCH_TIME = new Skip("The date or time does not exist.");
export const AMBIGUOUS = new Skip("Text from the visitor makes the line fit more than one address.");
