import { type JsonObject, textIn } from "../json-line";
import type { Entry } from "../reading";
import { epochTime } from "../time";

/** A line of `journalctl --output json`. */
export function journalEntry(json: JsonObject): Entry | null {
  if (typeof json.__REALTIME_TIMESTAMP !== "string") return null;
  const message = messageOf(json.MESSAGE)
    .replace(/\r?\n$/, "")
    .replaceAll("\n", "\\n");
  const pid = textIn(json._PID) ?? textIn(json.SYSLOG_PID);
  const program = programOf(json);
  const service = textIn(json.CONTAINER_NAME);
  const line = `${textIn(json._HOSTNAME) ?? "-"} ${program}${pid ? `[${pid}]` : ""}: ${message}`;
  return {
    message,
    line,
    whole: line,
    ...(service === undefined ? { program, ...(pid && { pid }) } : { service }),
    stream: service !== undefined && json.PRIORITY === "3" ? "stderr" : "stdout",
    time: epochTime(Number(json.__REALTIME_TIMESTAMP)) ?? undefined,
    isJournal: true,
    isPartial: json.CONTAINER_PARTIAL_MESSAGE === "true" || json._LINE_BREAK === "line-max",
  };
}

/** The journal gives text that is not printable as its bytes. */
function messageOf(value: unknown): string {
  if (!Array.isArray(value)) return textIn(value) ?? "";
  return value.every((byte) => typeof byte === "number") ? Buffer.from(value).toString() : "";
}

/** Anyone can log under sshd's name, but `_COMM` is the journal's own word for who did. */
function programOf(json: JsonObject): string {
  const [claimed, actual] = [textIn(json.SYSLOG_IDENTIFIER), textIn(json._COMM)];
  const isBorrowed = claimed?.startsWith("sshd") && actual !== undefined && !actual.startsWith("sshd");
  return (isBorrowed ? actual : claimed) ?? actual ?? "-";
}
