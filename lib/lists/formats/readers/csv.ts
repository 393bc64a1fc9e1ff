// ip,reason,duration
import { InputError } from "@/lib/errors";
import { excerpt, quoted } from "@/lib/text/excerpt";
import { type CsvLayout, findLayout } from "../csv/layout";
import { csvRows, type Row } from "../csv/rows";
import { isAddress } from "../fields/address";
import { holdsAddress, planColumns } from "../fields/columns";
import { refuseDoubtfulColumn } from "../fields/doubts";
import { EXPORT_KEYS, fieldKey, isOwnExport } from "../fields/export-fields";
import { readForeignRecord } from "../fields/foreign-record";
import { readOwnRecord } from "../fields/own-record";
import type { Column } from "../fields/roles";
import { areVerdicts } from "../fields/verdicts";
import type { Format, Told } from "../format";
import { unguardFormulas } from "../formula-guard";
import { areLogFields, refuseLog } from "../not-lists";
import { type Outcome, Skip } from "../types";

/** StopForumSpam's rows: the address, how often it was seen, and when last. */
const SIGHTING = /^[^,]+,\d+,\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/;

const MOST_COLUMNS = 1000;

export const csv: Format = {
  recognises: (head) => findLayout(head, false) !== null,
  open(head, told) {
    const layout = findLayout(head, true, told.columns)!;
    const keys = layout.header?.map(fieldKey) ?? [];
    const isExport = isOwnExport(new Set(keys));
    const columns = isExport ? exportColumns(layout.header!) : foreignColumns(layout, told);
    const read = columns.filter(({ role, key }) => key !== "" && role !== "ignore" && role !== "unknown");
    const twice = read.find(({ key }) => keys.indexOf(key) !== keys.lastIndexOf(key));
    if (twice && !told.columns)
      throw new InputError("file", `Two columns are named "${twice.key}". Remove or rename one.`);

    const address = columns.find(({ role }) => role === "address")!;
    const readCells = (cells: string[], line: number): Outcome =>
      isExport
        ? readOwnRecord(new Map(read.map(({ key, at }) => [key, unguardFormulas(cells[at] ?? "")])), line)
        : readForeignRecord(widened(columns, cells.findLastIndex(Boolean) + 1), cells, line);
    return {
      isExport,
      columns,
      async *read(text) {
        yield layout.skippedAbove;
        for await (const rows of csvRows(text, layout.delimiter, layout.linesAbove))
          yield rows
            .filter((row) => !isFiller(row, address))
            .map((row) => misfit(row, layout) ?? readCells(row.cells, row.line));
      },
    };
  },
};

function exportColumns(header: string[]): Column[] {
  return header.map((name, at) => {
    const key = fieldKey(name);
    return {
      at,
      name,
      key,
      role: key === "ip" ? "address" : EXPORT_KEYS.includes(key) ? "exported" : "ignore",
    };
  });
}

function foreignColumns({ header, rows }: CsvLayout, told: Told): Column[] {
  // A spreadsheet may save thousands of empty columns.
  const width = Math.max(1, ...[header ?? [], ...rows].map((row) => row.findLastIndex(Boolean) + 1));
  if (width > MOST_COLUMNS)
    throw new InputError("file", "It has more than 1,000 columns. A plain list takes one address a line.");
  const names = Array.from({ length: width }, (_, at) => header?.[at] ?? "");
  const keys = names.map(fieldKey);
  if (!told.named && !told.columns && areLogFields(keys)) refuseLog();
  const absent = [...(told.columns?.keys() ?? [])].find(
    (key) => !keys.includes(key) && !(Number(key) >= 1 && Number(key) <= names.length),
  );
  if (absent !== undefined) throw new InputError("columns", `The file has no column ${quoted(absent)}.`);

  const filled = new Set(
    rows.flatMap((cells) => cells.flatMap((cell, at) => (holdsAddress(cell) ? [at] : []))),
  );
  const columns = planColumns(names, filled, told.columns);
  const address = columns.find(({ role }) => role === "address");
  if (address === undefined) {
    const among = header === null ? "" : ` among ${excerpt(header.join(", "), 200)}`;
    throw new InputError(
      "file",
      `It has no address column${among}. Name the column to block "ip" in a header row.`,
    );
  }
  if (keys.includes("decisions") && !told.columns)
    throw new InputError(
      "file",
      "It lists CrowdSec's alerts, which need not be bans. Import the output of cscli decisions list.",
    );

  const areSightings =
    header === null &&
    rows.every((cells) => SIGHTING.test(cells.filter(Boolean).join(",")) || !cells.some(holdsAddress));
  for (const column of columns.filter(({ role }) => role === "unknown")) {
    const cells = rows.map((row) => row[column.at] ?? "");
    if (areSightings && cells.some((cell) => cell.includes(":"))) column.role = "ignore";
    else if (areVerdicts(cells)) column.role = "action";
    else if (column.name === "" || cells.every((cell) => /^(?:[2-9]|\d\d+)?$/.test(cell)))
      refuseDoubtfulColumn(
        rows.map((row, at) => [row[address.at] ?? "", cells[at]!]),
        column.at + 1,
      );
  }
  return columns;
}

/** Without a header, a row may have more cells than the first ones had. */
function widened(columns: Column[], width: number): Column[] {
  if (width <= columns.length) return columns;
  const more = Array.from({ length: width - columns.length }, (_, at) => columns.length + at);
  return [...columns, ...more.map((at): Column => ({ at, name: "", key: "", role: "unknown" }))];
}

/** A blank row, a comment, or the header again where two files were joined. */
function isFiller({ cells }: Row, { at, key }: Column): boolean {
  if (cells.every((cell) => cell.trim() === "" || cell === "\x1a")) return true;
  const cell = cells[at] ?? "";
  if (cells[0]!.startsWith("#")) return !isAddress(cell);
  return key !== "" && !/^\d/.test(cell) && fieldKey(cell) === key;
}

function misfit({ line, cells }: Row, { header }: CsvLayout): Skip | null {
  if (cells[0]!.startsWith("#")) return new Skip(line, "The row starts with #, which makes it a comment.");
  if (
    header === null ||
    cells.length <= header.length ||
    cells.slice(header.length).every((cell) => cell.trim() === "")
  )
    return null;
  return new Skip(
    line,
    `The row has ${cells.length} cells and the header ${header.length}. Put quotes around a cell that holds the separator.`,
  );
}
