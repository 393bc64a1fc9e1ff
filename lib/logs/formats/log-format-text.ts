import { InputError } from "@/lib/errors";

export type Piece = { text: string; variable?: undefined } | { variable: string; text?: undefined };

const LONGEST = 8192;
const COMBINED =
  '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent"';
const DIRECTIVE = /^log_format\s+\S+\s+(?:escape=\w+\s+)?(.*?);?$/s;
const STRING = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|([^\s'"]+)/gs;

/** Splits an nginx `log_format`, given bare or as it stands in nginx.conf, into its text and its variables. */
export function piecesOf(given: string): Piece[] {
  if (given.length > LONGEST) throw new InputError("logFormat", `It is longer than ${LONGEST} characters.`);
  const trimmed = given.trim();
  const strings =
    DIRECTIVE.exec(trimmed)?.[1] ?? (/^'.*';?$/s.test(trimmed) ? trimmed.replace(/;$/, "") : null);
  const joined =
    strings === null
      ? trimmed
      : [...strings.matchAll(STRING)].map((part) => part[1] ?? part[2] ?? part[3]).join("");
  const format =
    joined === "combined"
      ? COMBINED
      : joined.replace(/\\([t"'\\])/g, (_all, char: string) => (char === "t" ? "\t" : char));
  return format
    .trim()
    .split(/(\$\{\w+\}|\$\w+)/)
    .map((part, at): Piece =>
      at % 2 === 1 ? { variable: part.replace(/\W/g, "").toLowerCase() } : { text: part },
    )
    .filter(({ text }) => text !== "");
}
