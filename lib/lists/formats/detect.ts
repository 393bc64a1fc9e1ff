import { InputError } from "@/lib/errors";
import { isAddress } from "./address-field";
import { cellsOf, findColumns, type CsvColumns } from "./csv-columns";
import { FIELD_NAMES, fieldKey, KNOWN_KEYS } from "./field-names";
import { COMMENT, DIRECTIVE } from "./read-lines";
import { LINE_END } from "@/lib/text/lines";
import { Skip } from "./types";

export interface CsvLayout {
  format: "csv";
  delimiter: string;
  columns: CsvColumns;
  /** How many lines come before the rows: a title, comments and the header. */
  linesAbove: number;
  skippedAbove: Skip[];
}

export type Layout = { format: "json" | "plain" | "nginx" } | CsvLayout;

/** A line that is not blank, with its number in the file. */
type Line = { number: number; text: string };
type Header = { line: Line; delimiter: string; cells: string[] };

/** How much of a file `detectLayout` wants to see. */
export const HEAD_LENGTH = 65_536;

const DELIMITERS = [",", ";", "\t", "|"];
const SAMPLE_LINES = 100;
const ADDRESS_KEYS: readonly string[] = [...FIELD_NAMES.address, "maskedip"];
const LOOKS_LIKE_ADDRESS = /\d\.\d+\.\d+\.\d|[\da-f]::|(?::[\da-f]{1,4}){4}/i;

/** Tells the format from the start of a file. A file's name is no guide: lists are served under any. */
export function detectLayout(head: string): Layout {
  if (head.trim() === "" && head.length < HEAD_LENGTH) throw new InputError("file", "It is empty.");
  const texts = head.slice(0, HEAD_LENGTH).split(LINE_END);
  if (head.length >= HEAD_LENGTH && texts.length > 1) texts.pop();

  const all = texts
    .map((text, at) => ({ number: at + 1, text }))
    .filter(({ text }) => /[^\s,;|"]/.test(text));
  const lines = all.filter(({ text }) => !isComment(text)).slice(0, SAMPLE_LINES);
  const start = lines
    .slice(0, 2)
    .map(({ text }) => text.trim())
    .join("");

  if (/^(?:\{|\[\s*(?:[{["\]]|$))/.test(start)) return { format: "json" };
  if (/^<[!?a-z]/i.test(start)) {
    throw new InputError("file", "It is HTML or XML, not a list. If it was downloaded, fetch the raw file.");
  }
  const first = lines.find(({ text }) => holdsAddress(text));
  const header = findHeader(all, lines, first);
  if (header !== null) return csvLayout(lines, header.delimiter, header, header.line.number);
  if (first === undefined) return withoutAddresses(lines);
  if (DIRECTIVE.test(first.text.trim())) return { format: "nginx" };

  const rows = lines.slice(lines.indexOf(first));
  const delimiter = DELIMITERS.find((candidate) => isTable(rows, candidate));
  if (delimiter === undefined) return { format: "plain" };
  return csvLayout(
    lines,
    delimiter,
    unknownHeader(lines[lines.indexOf(first) - 1], first, delimiter),
    first.number - 1,
  );
}

/** A semicolon starts a comment, unless it ends the empty first cell of a row. */
function isComment(text: string): boolean {
  return COMMENT.test(text.trim()) && !/^;\S.*;/.test(text);
}

function holdsAddress(text: string): boolean {
  const leading = /[^\s,;#|"]+/.exec(text)?.[0] ?? "";
  if (DIRECTIVE.test(text.trim()) && LOOKS_LIKE_ADDRESS.test(text)) return true;
  return isAddress(leading) || DELIMITERS.some((delimiter) => cellsOf(text, delimiter).some(isAddress));
}

/** The first line that names an address column and another known one, or else one that names the former alone. */
function findHeader(all: Line[], lines: Line[], first: Line | undefined): Header | null {
  // Some feeds put their header in the last line of the opening comment.
  const comment = first === undefined ? undefined : all[all.indexOf(first) - 1];
  const commented = comment !== undefined && isComment(comment.text) ? [comment] : [];

  let best: Header | null = null;
  let bestScore = 0;
  for (const line of [...lines.filter(({ text }) => !holdsAddress(text)), ...commented]) {
    for (const delimiter of DELIMITERS) {
      const cells = cellsOf(line.text, delimiter);
      const keys = cells.map(fieldKey);
      if (cells.length < 2 || !keys.some((key) => ADDRESS_KEYS.includes(key)) || cells.some(isAddress))
        continue;

      const score = Math.min(2, keys.filter((key) => KNOWN_KEYS.has(key)).length);
      const isAbove = first === undefined || line.number < first.number;
      const fits = first === undefined || cellsOf(first.text, delimiter).length === cells.length;
      const isLikely = commented.includes(line)
        ? fits
        : score > 1 || (isAbove && first?.text.includes(delimiter) !== false);
      if (isLikely && score > bestScore) [best, bestScore] = [{ line, delimiter, cells }, score];
    }
  }
  return best;
}

/** Whether rows without a known header are a table, and not a plain list with a remark after each address. */
function isTable(rows: Line[], delimiter: string): boolean {
  const text = rows[0]!.text.trim();
  const cells = cellsOf(rows[0]!.text, delimiter);
  if (cells.length < 2 || !cells.some(isAddress)) return false;
  if (text.startsWith('"')) return true;
  if (COMMENT.test(cells[1]!)) return false;
  if (delimiter === "," || delimiter === "|") return !/^[^\s,|]+\s*(?:#|;|\/\/)/.test(text);
  if (!isAddress(cells[0]!)) return !isAddress(text.split(/[\s#]/)[0]!) || cells[0] === "";
  // `address ; words` is a DROP list, even when the words hold more semicolons.
  if (/^\S+\s+;\s*\p{L}/u.test(text)) return false;
  return rows.every((row) => !holdsAddress(row.text) || cellsOf(row.text, delimiter).length > 2);
}

/** The line above the first row is a header, in another language say, if it has as many cells and no numbers. */
function unknownHeader(line: Line | undefined, first: Line, delimiter: string): Header | null {
  if (line === undefined) return null;
  const cells = cellsOf(line.text, delimiter);
  const fits = cells.length === cellsOf(first.text, delimiter).length;
  return fits && cells.every((cell) => /^\p{L}/u.test(cell)) ? { line, delimiter, cells } : null;
}

/** A table gets the message about its columns. Anything else is read on, in case addresses come later. */
function withoutAddresses(lines: Line[]): Layout {
  const delimiter = DELIMITERS.find((candidate) => lines.every(({ text }) => text.includes(candidate)));
  const [top] = lines;
  if (delimiter === undefined || top === undefined || LOOKS_LIKE_ADDRESS.test(top.text))
    return { format: "plain" };
  return csvLayout(
    lines,
    delimiter,
    { line: top, delimiter, cells: cellsOf(top.text, delimiter) },
    top.number,
  );
}

function csvLayout(lines: Line[], delimiter: string, header: Header | null, linesAbove: number): CsvLayout {
  const rows = lines.filter(({ number }) => number > linesAbove).map(({ text }) => cellsOf(text, delimiter));
  // A title is passed over in silence. A line that may have been meant as an entry is not.
  const skippedAbove = lines
    .filter(({ number, text }) => number <= linesAbove && LOOKS_LIKE_ADDRESS.test(text))
    .map(
      ({ number }) =>
        new Skip(
          number,
          header === null ? "The line has no readable address." : "The line is above the header.",
          true,
        ),
    );
  return {
    format: "csv",
    delimiter,
    columns: findColumns(header?.cells ?? null, rows),
    linesAbove,
    skippedAbove,
  };
}
