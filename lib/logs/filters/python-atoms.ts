// The pieces of a Python expression that match one character, in JavaScript's spelling under the `u` flag.
import { FilterError } from "./filter-error";

const WORD = String.raw`\p{L}\p{N}_`;
const CONTROLS: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

export const ESCAPE = String.raw`\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|0[0-7]{0,2}|[0-3][0-7]{2}|[^])`;
const CLASS_ITEM = new RegExp(`(${ESCAPE}|[^])(?:-(${ESCAPE}|[^]))?`, "gu");

/** The character that an escape or a character stands for, or null for a class such as `\d`. */
function characterOf(atom: string): string | null {
  if (!atom.startsWith("\\")) return atom;
  const rest = atom.slice(1);
  if (/^[dDsSwW]$/.test(rest)) return null;
  if (/^[xuU]./.test(rest)) return String.fromCodePoint(parseInt(rest.slice(1), 16));
  if (/^[0-7]+$/.test(rest)) return String.fromCodePoint(parseInt(rest, 8));
  if (/^[a-zA-Z]$/.test(rest) && !(rest in CONTROLS)) throw new FilterError(`${atom} is not supported`);
  return CONTROLS[rest] ?? rest;
}

function spelt(char: string): string {
  return /\w/.test(char) ? char : `\\u{${char.codePointAt(0)!.toString(16)}}`;
}

function otherCase(char: string): string {
  const other = char === char.toLowerCase() ? char.toUpperCase() : char.toLowerCase();
  return other.length === char.length ? other : char;
}

/** Node 20 cannot ignore case in a part of an expression, so each letter gets both its cases. */
export function translateAtom(atom: string, ignoreCase: boolean): string {
  if (atom.startsWith("[")) return translateClass(atom, ignoreCase);
  const char = characterOf(atom);
  if (char === null) return atom === "\\w" ? `[${WORD}]` : atom === "\\W" ? `[^${WORD}]` : atom;
  return ignoreCase && otherCase(char) !== char ? `[${spelt(char)}${spelt(otherCase(char))}]` : spelt(char);
}

function translateClass(atom: string, ignoreCase: boolean): string {
  const negation = atom.startsWith("[^") ? "^" : "";
  const items = [...atom.slice(1 + negation.length, -1).matchAll(CLASS_ITEM)].map(
    ([all, first, last = first]) => {
      const [from, to] = [characterOf(first!), characterOf(last!)];
      if (from === null || to === null) {
        if (all !== first) throw new FilterError(`${all} is no range of characters`);
        return all === "\\w" ? WORD : all;
      }
      const range = (low: string, high: string): string =>
        low === high ? spelt(low) : `${spelt(low)}-${spelt(high)}`;
      const hasTwin =
        ignoreCase && otherCase(from) !== from && otherCase(to) !== to && otherCase(from) <= otherCase(to);
      return range(from, to) + (hasTwin ? range(otherCase(from), otherCase(to)) : "");
    },
  );
  return `[${negation}${items.join("")}]`;
}
