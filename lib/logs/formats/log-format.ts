// Any nginx log_format: $remote_addr [$time_iso8601] "$request" $status
import { InputError } from "@/lib/errors";
import { parseAddress } from "@/lib/address";
import { escapeRegExp } from "@/lib/text/escape-regexp";
import { mapInTime, RAN_AWAY } from "../deadline";
import { mayBeFrom, OTHER_PROGRAM } from "../envelopes/writer";
import {
  AMBIGUOUS,
  type Context,
  type Entry,
  type Format,
  NO_SUCH_TIME,
  type Reading,
  Skip,
  TOO_LONG,
} from "../reading";
import { anyTime } from "../time";
import { type Piece, piecesOf } from "./log-format-text";
import { NginxErrors } from "./nginx-errors";
import { lastHop, NO_ADDRESS, sightingOf, unescaped } from "./request";

const PEERS = ["remote_addr", "realip_remote_addr", "proxy_protocol_addr"];
const HEADERS = [
  "http_x_forwarded_for",
  "proxy_add_x_forwarded_for",
  "http_x_real_ip",
  "http_cf_connecting_ip",
];
const QUERY = /^(?:args|query_string|arg_.*)$/;
/** The variables that a visitor cannot fill with any text they like. */
const SHAPES: [RegExp, string][] = [
  [/^(?:remote|realip_remote|proxy_protocol|server)_addr$/, String.raw`[\da-fA-F.:]{2,45}|unix:|-`],
  [/^time_local$/, String.raw`\d\d/\w{3}/\d{4}(?::\d\d){3} [+-]\d{4}`],
  [/^time_iso8601$/, String.raw`\d{4}-\d\d-\d\dT[\d:]{8}(?:Z|[+-]\d\d:\d\d)`],
  [/^status$/, String.raw`\d{3}`],
  [
    /^(?:msec|(?:body_)?bytes_sent|request_(?:time|length)|\w+_port|pid|connection(?:_requests)?)$/,
    String.raw`[\d.]{1,24}|-`,
  ],
  [/^(?:host|server_name|hostname|scheme|request_method|request_id)$/, String.raw`[^\s"]*`],
];
/** nginx escapes every quote in a value. */
const ANY_TEXT = String.raw`(?:[^"\\]|\\.)*`;
const NO_FIT = new Skip("The line does not fit the log format.");

type Values = Record<string, string | undefined>;

export class LogFormat implements Format {
  readonly #pieces: Piece[];
  readonly #variables: string[];
  readonly #peer: string;
  /** Giving free text as little as it can take, and as much. Where a line can be split in two ways, they differ. */
  readonly #patterns: RegExp[];
  readonly #startsFree: boolean;
  readonly #errors: NginxErrors;

  constructor(
    format: string,
    private readonly context: Context,
  ) {
    this.#pieces = piecesOf(format);
    this.#variables = this.#pieces.flatMap(({ variable }) => variable ?? []);
    this.#peer = peerVariable(this.#variables, context);
    this.#patterns = ["?", ""].map(
      (lazy) => new RegExp(`^${this.#pieces.map((piece) => patternOf(piece, lazy)).join("")}$`, "s"),
    );
    const first = this.#pieces[0]!.variable;
    this.#startsFree = first !== undefined && shapeOf(first) === undefined;
    this.#errors = new NginxErrors(context);
  }

  read(entries: readonly Entry[]): Reading[] {
    return mapInTime(entries, (entry) => this.#fits(entry)).map((fits, at) => {
      const entry = entries[at]!;
      const skip = this.#errors.skip(entry) ?? (entry.isCut ? TOO_LONG : null);
      if (skip !== null || fits === null) return skip ?? RAN_AWAY;
      const [values] = fits;
      if (!values) return mayBeFrom("web", entry, this.context) ? NO_FIT : OTHER_PROGRAM;
      const addresses = this.context.trustedProxies.length > 0 ? [this.#peer, ...HEADERS] : [this.#peer];
      const differs = fits.some((other) => addresses.some((name) => other[name] !== values[name]));
      return differs ? AMBIGUOUS : this.#sighting(values, entry);
    });
  }

  /** Every way to read the entry. The format's own start can look like an envelope, so it is tried on that too. */
  #fits(entry: Entry): Values[] {
    if (entry.isCut) return [];
    const texts = mayBeFrom("web", entry, this.context) ? [entry.message] : [];
    const mayLookWrapped =
      !this.#startsFree || (entry.program === undefined && this.#pieces[1]?.text?.includes("|"));
    if (entry.whole !== entry.message && mayLookWrapped && !this.context.programs) texts.push(entry.whole);
    return texts
      .flatMap((text) => this.#patterns.map((pattern) => pattern.exec(text.trimEnd())))
      .filter((match) => match !== null)
      .map((match) => Object.fromEntries(this.#variables.map((name, at) => [name, match[at + 1]])));
  }

  #sighting(values: Values, entry: Entry): Reading {
    const logged = values[this.#peer] ?? "";
    const peer = PEERS.includes(this.#peer) ? parseAddress(logged) : lastHop(logged)?.peer;
    if (!peer) return NO_ADDRESS;
    const stamp = values.msec ?? values.time_iso8601 ?? values.time_local;
    const time = stamp === undefined ? entry.time : anyTime(stamp);
    if (time === null) return NO_SUCH_TIME;
    const hasBareQuery = this.#variables.some((name) => QUERY.test(name));
    const rewritten = (): string =>
      this.#pieces
        .map(({ text, variable }) => text ?? (QUERY.test(variable) ? "" : values[variable]))
        .join("");
    return sightingOf(
      {
        peer,
        forwardedFor: values[HEADERS.find((name) => name in values) ?? ""],
        time,
        request: unescaped(values.request),
        method: values.request_method,
        target: unescaped(
          values.request_uri ?? (values.request ? undefined : (values.uri ?? values.document_uri)),
        ),
        host: unescaped(values.host ?? values.http_host ?? values.server_name),
        status: values.status,
        userAgent: unescaped(values.http_user_agent),
        user: unescaped(values.remote_user),
        line: hasBareQuery ? rewritten() : entry.line,
      },
      this.context,
    );
  }
}

function shapeOf(variable: string): string | undefined {
  return SHAPES.find(([names]) => names.test(variable))?.[1];
}

function patternOf({ text, variable }: Piece, lazy: string): string {
  return text === undefined ? `(${shapeOf(variable) ?? ANY_TEXT + lazy})` : escapeRegExp(text);
}

function peerVariable(variables: string[], { trustedProxies }: Context): string {
  const peer = [...PEERS, ...HEADERS].find((name) => variables.includes(name));
  if (peer === undefined)
    throw new InputError(
      "logFormat",
      "It has no $remote_addr. Put it in single quotes, or the shell takes the variables out.",
    );
  if (HEADERS.includes(peer) && trustedProxies.length === 0) {
    throw new InputError(
      "logFormat",
      `Its only address is $${peer}, which any visitor can make up. Log $remote_addr too. If only your proxy can reach the server, set DOORWARD_TRUSTED_PROXIES.`,
    );
  }
  return peer;
}
