import { quoted } from "@/lib/text/excerpt";
import { type ListEntry, Skip } from "../types";
import { readDuration, readTime } from "./time";

export type End = Pick<ListEntry, "expiresAt" | "durationMs">;
type Written = Partial<Record<"expires" | "duration" | "seconds" | "since", string>>;

const NO_END = /^(?:never|permanent|forever|none|null|n\/a|-)$/i;

/** An end that cannot be read skips the entry, which would otherwise be blocked for good. */
export function readEnd({ expires, duration, seconds, since }: Written, line: number): End | Skip {
  const text = expires ?? duration ?? seconds;
  if (text === undefined || NO_END.test(text)) return {};
  const inSeconds = expires === undefined && duration === undefined && /^-?\d+$/.test(text);
  // fail2ban's way to say "for good".
  if (inSeconds && text === "-1") return {};
  if (text.startsWith("-") && readDuration(text.slice(1)) !== null)
    return new Skip(line, `It expired ${text.slice(1)} ago.`);

  const durationMs = readDuration(inSeconds ? `${text}s` : text);
  if (durationMs !== null) {
    const start = since === undefined ? null : readTime(since);
    return start === null ? { durationMs } : { expiresAt: new Date(start.getTime() + durationMs) };
  }
  if (expires === undefined)
    return new Skip(
      line,
      `The duration ${quoted(text)} cannot be read. Write it like 90s, 15m, 4h or 30d, up to ten years.`,
    );
  const expiresAt = readTime(text);
  if (expiresAt !== null) return { expiresAt };
  return new Skip(
    line,
    `The expiry ${quoted(text)} cannot be read. Write it year first, like 2030-01-31 or 2030-01-31T12:00:00Z.`,
  );
}
