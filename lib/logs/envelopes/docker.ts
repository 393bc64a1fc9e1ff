import { type JsonObject, textIn } from "../json-line";
import type { Entry } from "../reading";
import { isoTime } from "../time";

/** Docker cuts a message into pieces of 16 KiB, and only the last one ends its line. */
const PIECE_BYTES = 16_000;

/** The file of Docker's `json-file` driver. */
export function dockerEntry(json: JsonObject): Entry | null {
  const { log, stream } = json;
  if (typeof log !== "string" || typeof stream !== "string") return null;
  const line = log.replace(/\r?\n$/, "");
  const isPartial = line === log && Buffer.byteLength(log) >= PIECE_BYTES;
  const time = isoTime(textIn(json.time) ?? "") ?? undefined;
  return { message: line, line, whole: line, stream: stream.slice(0, 6), time, isPartial };
}

const CRI = /^(\d{4}-\S{15,35}) (stdout|stderr) ([FP]) /;

/** The files of Kubernetes, containerd and Podman. */
export function criEntry(text: string): Entry | null {
  const prefix = CRI.exec(text);
  if (prefix === null) return null;
  const line = text.slice(prefix[0].length);
  const time = isoTime(prefix[1]!) ?? undefined;
  return { message: line, line, whole: line, stream: prefix[2]!, time, isPartial: prefix[3] === "P" };
}

const COLOUR = String.raw`(?:\x1b\[[\d;]{0,12}m)?`;
const COMPOSE = new RegExp(
  String.raw`^${COLOUR}${COLOUR}((?![\d.]+ )\w[\w.-]{0,127}) {1,128}\|${COLOUR}(?: ${COLOUR}|$)`,
);
/** What `--timestamps` adds. It always has nine decimals. */
const STAMP = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{9}Z) /;

/** `web-1  | …` from `docker compose logs`, and the time that it and `docker logs` can add. */
export function openCompose(entry: Entry): void {
  const prefix = COMPOSE.exec(entry.line);
  if (prefix !== null) {
    entry.service = prefix[1]!;
    entry.message = entry.line = entry.line.slice(prefix[0].length);
  }
  const stamp = STAMP.exec(entry.line);
  if (stamp !== null) entry.time = isoTime(stamp[1]!) ?? undefined;
}

/** Takes off the time that `openCompose` found. It stays where it turns out to begin a syslog prefix. */
export function dropStamp(entry: Entry): void {
  entry.message = entry.line = entry.line.replace(STAMP, "");
}
