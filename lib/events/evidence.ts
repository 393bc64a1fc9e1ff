import type { Event, EventFields } from "./event";
import { lineWithoutQuery, pathWithoutQuery } from "./query";

/** How many events a report keeps, and so does an address that has none yet. */
export const EVENTS_KEPT = 20;

/** In characters. */
const LONGEST = { method: 16, host: 255, path: 512, userAgent: 256, user: 128, line: 1024 } as const;
export const LONGEST_KEPT_LINE = LONGEST.line;

/** Control characters could drive a terminal or reorder a line, and PostgreSQL takes no NUL and no lone surrogate. */
const UNSAFE = /[^\t\P{Cc}]|[\p{Surrogate}\u2028-\u202e\u2066-\u2069]/gu;
/** The usual case, which is much quicker to tell. */
const PRINTABLE = /^[ -~]*$/;

/** The fields as they are kept: without a query, cut to length, and safe to show as text. */
export function keptFields(event: EventFields): Omit<Event, "kind" | "ip" | "at"> {
  const { method, host, path, status, userAgent, user, line } = event;
  const kept: ReturnType<typeof keptFields> = {};
  if (method !== undefined) kept.method = cut(method, LONGEST.method);
  if (host !== undefined) kept.host = cut(pathWithoutQuery(host), LONGEST.host);
  if (path !== undefined) kept.path = cut(pathWithoutQuery(path), LONGEST.path);
  if (status !== undefined) kept.status = status;
  if (userAgent !== undefined) kept.userAgent = cut(userAgent, LONGEST.userAgent);
  if (user !== undefined) kept.user = cut(user, LONGEST.user);
  if (line !== undefined) kept.line = keptLine(line);
  return kept;
}

export function keptLine(line: string): string {
  return cut(lineWithoutQuery(line), LONGEST.line);
}

function cut(text: string, longest: number): string {
  const short = text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
  return PRINTABLE.test(short) ? short : short.replace(UNSAFE, "\uFFFD");
}

/** One line that says what the visitor did. */
export function describeEvent({ kind, method, host, path, status, userAgent, user, line }: Event): string {
  if (line !== undefined) return line;
  const target = `${host ?? ""}${path ?? ""}`;
  const parts = [method, target, status, user && `user ${user}`, userAgent && `"${userAgent}"`];
  return parts.filter(Boolean).join(" ") || kind;
}
