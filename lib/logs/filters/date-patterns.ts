import { expandDateFields } from "./date-fields";
import { compilePython, type Pattern } from "./python-regex";

export interface DatePattern extends Pattern {
  /** The group to cut out of the line. */
  cut: number;
  isAnchored: boolean;
}

const AT_START = "{^LN-BEG}";
const CLOCK = "%H:%M:%S";
const NAMED_DAY = String.raw`(?:%a )?%b %d %k:%M:%S(?:\.%f)?(?: %ExY)?`;
const FRACTION_AND_ZONE = String.raw`(?:[.,]%f)?(?:\s*%z)?`;

/** The spellings that fail2ban knows without being told. Filters count on just this much being cut out. */
const USUAL = [
  `%ExY(?P<_sep>[-/.])%m(?P=_sep)%d(?:T| {1,2})${CLOCK}${FRACTION_AND_ZONE}`,
  NAMED_DAY,
  String.raw`(?:%a )?%b %d %ExY %k:%M:%S(?:\.%f)?`,
  "%d(?P<_sep>[-/])%m(?P=_sep)(?:%ExY|%y) %k:%M:%S",
  String.raw`%d(?P<_sep>[-/])%b(?P=_sep)%ExY[ :]?${CLOCK}(?:\.%f)?(?: %z)?`,
  `%m/%d/%ExY:${CLOCK}`,
  String.raw`%m-%d-%ExY %k:%M:%S(?:\.%f)?`,
  "EPOCH",
  AT_START + CLOCK,
  `^<%m/%d/%y@${CLOCK}>`,
  `%y%Exm%Exd {1,2}${CLOCK}`,
  "%b %d, %ExY %I:%M:%S %p",
  "^%b-%d-%y %k:%M:%S",
  `%ExY%Exm%Exd(?:T| {1,2})%ExH%ExM%ExS${FRACTION_AND_ZONE}`,
  `(?:%Z )?${NAMED_DAY}`,
  `(?:%z )?${NAMED_DAY}`,
  "TAI64N",
];
const USUAL_AT_START = USUAL.map((one) => (/^[\^{]/.test(one) ? one : AT_START + one));

const SECONDS = String.raw`(?P<epoch>\d{10,11}\b(?:\.\d{3,6})?)`;
const LONG_SECONDS = String.raw`(?P<epoch>\d{10,11}(?:\d{3}(?:\.\d{1,6}|\d{3})?)?)`;
const TAI = "@4(?P<tai>[0-9a-f]{15})[0-9a-f]{8}";

/** Compiles a filter's `datepattern`, one pattern to a line. */
export function compileDatePatterns(option = "{DEFAULT}"): DatePattern[] {
  const lines = option.split("\n").filter((line) => line.trim() !== "");
  return (lines.length > 0 ? lines : ["{DEFAULT}"]).flatMap((line) => spellingsOf(line.trim())).map(compile);
}

function spellingsOf(pattern: string): string[] {
  const word = pattern.toUpperCase();
  if (word === AT_START) return USUAL_AT_START;
  if (word === "{DEFAULT}") return [...new Set([...USUAL_AT_START, ...USUAL])];
  if (word === "{NONE}") return ["{UNB}^"];
  if (!word.includes("{DATE}")) return [pattern];
  const inner = USUAL.filter((one) => !one.startsWith("^")).map((one) => one.replace(AT_START, ""));
  return inner.map((one) =>
    pattern.replace(/\{DATE\}/i, () => (one === "EPOCH" ? SECONDS : one === "TAI64N" ? TAI : one)),
  );
}

function compile(pattern: string): DatePattern {
  const [, lead = "", rest = ""] = /^(\{UNB\}|\{\^LN-BEG\}|\^(?=L?EPOCH$|TAI64N$))?(.*)$/is.exec(pattern)!;
  const atStart = lead !== "" && lead !== "{UNB}";
  let body = expandDateFields(withEpoch(rest, atStart));
  // What is cut is the first group, or else all of it.
  if (!/(?<!\\|\(\?)\((?!\?)/.test(body)) body = body.replace(/^(\^?)(.*?)(\$?)$/s, "$1($2)$3");

  // A date starts and ends at the edge of a word, unless the pattern says otherwise or has ** there.
  const ownStart = lead === "{UNB}" || /^\(*(?:\?:)?(?:\^|\*\*)/.test(body);
  const ownEnd = lead === "{UNB}" || /(?<!\\)(?:\$\)?|\\[bs]|\*\*\)*)$/.test(body);
  const start = ownStart ? "" : atStart ? String.raw`^\W{0,2}` : String.raw`(?=^|\b|\W)`;
  const source =
    start +
    body.replace(/^(\(*)\*\*/, "$1").replace(/(?<!\\)\*\*(\)*)$/, "$1") +
    (ownEnd ? "" : String.raw`(?=\b|\W|$)`);
  const compiled = compilePython(source);
  const regex = new RegExp(compiled.regex, "du");
  return {
    ...compiled,
    regex,
    cut: compiled.numbers[1]!,
    isAnchored: /^(?:\^|\((?:\?:)?\^(?!\|))/.test(source),
  };
}

function withEpoch(pattern: string, atStart: boolean): string {
  const word = pattern.toUpperCase();
  const seconds = word.includes("LEPOCH") ? LONG_SECONDS : SECONDS;
  if (word === "TAI64N") return TAI;
  if (!/^L?EPOCH$/.test(word))
    return /\{L?EPOCH\}/.test(word) ? `(${pattern.replace(/\{L?EPOCH\}/i, () => seconds)})` : pattern;
  // Elsewhere in a line, ten digits could be anything.
  return atStart ? seconds : String.raw`(?:^|(?<=^\[)|(?<=\baudit\())${seconds}`;
}
