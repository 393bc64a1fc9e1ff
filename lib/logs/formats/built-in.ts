import { mayBeFrom, OTHER_PROGRAM } from "../envelopes/writer";
import { parseJsonLine } from "../json-line";
import { type Context, type Entry, type Format, type Reading, Skip, TOO_LONG } from "../reading";
import { readCaddy } from "./caddy";
import { CommonFormat, type Layout } from "./common";
import { NginxErrors } from "./nginx-errors";
import { isNginxJson, readNginxJson } from "./nginx-json";
import { NO_REQUEST } from "./request";
import { SshdFormat, type SshdMemory } from "./sshd";
import { readTraefikJson } from "./traefik-json";

const JSON_FORMATS = [readCaddy, readTraefikJson, readNginxJson];
const UNKNOWN = new Skip(
  'The line is of no known format: it is not JSON or sshd\'s, and has no time like [31/Jan/2030:12:00:00 +0000] before a "request".',
);
const UNKNOWN_FIELDS = new Skip("The JSON has no client, request and status under names that are known.");
const UNUSUAL_NAME =
  "Some lines look like requests, but syslog names a program that is no web server, so they are left out. " +
  "If that is your server's tag, give it with --program.";

type Memory = { sshd: SshdMemory; layout: Layout | undefined; errorsOnStderr: boolean };

/** Finds each line's format from the line itself, so a file may hold several. */
export class BuiltInFormats implements Format {
  readonly #common: CommonFormat;
  readonly #sshd: SshdFormat;
  readonly #errors: NginxErrors;

  constructor(
    private readonly context: Context,
    remembered?: unknown,
  ) {
    const memory = remembered as Memory | undefined;
    this.#common = new CommonFormat(context, memory?.layout);
    this.#sshd = new SshdFormat(memory?.sshd);
    this.#errors = new NginxErrors(context, memory?.errorsOnStderr);
  }

  remembered(): Memory {
    return {
      sshd: [...this.#sshd.connections],
      layout: this.#common.layout,
      errorsOnStderr: this.#errors.isStderr,
    };
  }

  read(entries: readonly Entry[]): Reading[] {
    return entries.map((entry) => this.#errors.skip(entry) ?? this.#read(entry));
  }

  #read(entry: Entry): Reading {
    const { context } = this;
    if (entry.message.startsWith("{") && mayBeFrom("web", entry, context))
      return entry.isCut ? TOO_LONG : this.#readJson(entry);
    // sshd goes first: a user's name can hold all of a request's line, while no request starts as sshd's lines do.
    const mayBeSshd = mayBeFrom("sshd", entry, context);
    const ofSshd = mayBeSshd ? this.#sshd.read(entry) : null;
    if (ofSshd !== null) return ofSshd;
    const mayBeWeb = mayBeFrom("web", entry, context);
    const reading = mayBeWeb ? this.#common.read(entry) : null;
    if (reading !== null) return reading;
    if (mayBeWeb || mayBeSshd) return entry.isCut ? TOO_LONG : UNKNOWN;
    if (!context.programs && entry.message.includes(" HTTP/")) context.notice(UNUSUAL_NAME);
    return OTHER_PROGRAM;
  }

  #readJson(entry: Entry): Reading {
    const json = parseJsonLine(entry.message);
    if (json instanceof Skip) return json;
    for (const read of isNginxJson(json) ? [readNginxJson] : JSON_FORMATS) {
      const reading = read(json, entry, this.context);
      if (reading !== null) return reading;
    }
    return "level" in json && ("msg" in json || "message" in json) ? NO_REQUEST : UNKNOWN_FIELDS;
  }
}
