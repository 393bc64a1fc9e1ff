import { isAddress, LOOKS_LIKE_ADDRESS } from "../fields/address";
import { EXPORT_KEYS, fieldKey } from "../fields/export-fields";
import { type NamedColumns, roleOf } from "../fields/roles";
import { areVerdicts } from "../fields/verdicts";
import { COMMENT, type Head, isComment, type Line } from "../head";
import { Skip } from "../types";
import { cellsOf, SPACES } from "./rows";

export interface CsvLayout {
  delimiter: string;
  header: string[] | null;
  /** The first rows. */
  rows: string[][];
  /** How many lines come before the rows: a title, comments and the header. */
  linesAbove: number;
  skippedAbove: Skip[];
}

type Header = { line: Line; delimiter: string; cells: string[] };

const DELIMITERS = [",", ";", "\t", "|"];

/** Where a table's rows start and what splits them. Null if it is no table, unless the user says that it is. */
export function findLayout({ all, lines }: Head, insist: boolean, named?: NamedColumns): CsvLayout | null {
  const first = lines.find(({ text }) => holdsAddress(text));
  const header = findHeader(all, lines, first, named) ?? spacedHeader(all, first);
  if (header !== null) return csvLayout(lines, header.delimiter, header, header.line.number);
  if (first === undefined) return withoutAddresses(lines) ?? (insist ? csvLayout(lines, ",", null, 0) : null);

  const rows = lines.slice(lines.indexOf(first));
  const splits = (delimiter: string): boolean => cellsOf(first.text, delimiter).length > 1;
  const delimiter =
    DELIMITERS.find((candidate) => isTable(rows, candidate)) ??
    (insist ? ([...DELIMITERS, SPACES].find(splits) ?? ",") : undefined);
  if (delimiter === undefined) return null;
  return csvLayout(
    lines,
    delimiter,
    unknownHeader(lines[lines.indexOf(first) - 1], first, delimiter),
    first.number - 1,
  );
}

function holdsAddress(text: string): boolean {
  const leading = /[^\s,;#|"]+/.exec(text)?.[0] ?? "";
  return isAddress(leading) || DELIMITERS.some((delimiter) => cellsOf(text, delimiter).some(isAddress));
}

/** The first line that names an address column and another known one, or else one that names the former alone. */
function findHeader(
  all: Line[],
  lines: Line[],
  first: Line | undefined,
  named?: NamedColumns,
): Header | null {
  const role = (key: string): string => named?.get(key) ?? roleOf(key);
  const isAddressKey = (key: string): boolean => key === "maskedip" || role(key) === "address";
  const isKnown = (key: string): boolean => EXPORT_KEYS.includes(key) || !/unknown|ignore/.test(role(key));
  // Some feeds put their header in the last line of the opening comment.
  const comment = first === undefined ? undefined : all[all.indexOf(first) - 1];
  const commented = comment !== undefined && isComment(comment.text) ? [comment] : [];

  let best: Header | null = null;
  let bestScore = 0;
  for (const line of [...lines.filter(({ text }) => !holdsAddress(text)), ...commented]) {
    for (const delimiter of DELIMITERS) {
      const cells = cellsOf(line.text, delimiter);
      const keys = cells.map(fieldKey);
      if (cells.length < 2 || !keys.some(isAddressKey) || cells.some(isAddress)) continue;

      const score = Math.min(2, keys.filter(isKnown).length);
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

/** `ip ttl` above `192.0.2.1 3600`, which as a plain list would be a ban for good with a remark. */
function spacedHeader(all: Line[], first: Line | undefined): Header | null {
  const line = first && all[all.indexOf(first) - 1];
  if (!line) return null;
  const cells = cellsOf(line.text.replace(/^\s*#/, ""), SPACES);
  const roles = cells.map((cell) => roleOf(fieldKey(cell)));
  const isHeader =
    roles.includes("address") && roles.some((role) => !/address|reason|ignore|unknown/.test(role));
  const fits =
    cellsOf(first.text, SPACES).length === cells.length &&
    !(isComment(line.text) && roles.includes("unknown"));
  return isHeader && fits ? { line, delimiter: SPACES, cells } : null;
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
  const seconds = rows.map((row) => cellsOf(row.text, delimiter)[1] ?? "");
  if (areVerdicts(seconds)) return true;
  return rows.every((row) => !holdsAddress(row.text) || cellsOf(row.text, delimiter).length > 2);
}

/** The line above the first row is a header, in another language say, if it has as many cells and no numbers. */
function unknownHeader(line: Line | undefined, first: Line, delimiter: string): Header | null {
  if (line === undefined) return null;
  const cells = cellsOf(line.text, delimiter);
  const row = cellsOf(first.text, delimiter);
  const fits = cells.length === row.length;
  return fits && cells.every((cell, at) => /^\p{L}/u.test(cell) || cell + row[at] === "")
    ? { line, delimiter, cells }
    : null;
}

/** A table gets the message about its columns. Anything else is read on, in case addresses come later. */
function withoutAddresses(lines: Line[]): CsvLayout | null {
  const delimiter = DELIMITERS.find((candidate) => lines.every(({ text }) => text.includes(candidate)));
  const [top] = lines;
  if (delimiter === undefined || top === undefined || LOOKS_LIKE_ADDRESS.test(top.text)) return null;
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
  return { delimiter, header: header?.cells ?? null, rows, linesAbove, skippedAbove };
}
