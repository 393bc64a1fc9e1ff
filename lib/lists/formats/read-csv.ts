import { isAddress, readAddress } from "./address-field";
import type { CsvColumns } from "./csv-columns";
import { csvRows, type Row } from "./csv-rows";
import type { CsvLayout } from "./detect";
import { fieldKey } from "./field-names";
import { readForeignRecord } from "./foreign-record";
import { unguardFormulas } from "./formula-guard";
import { readOwnRecord } from "./own-record";
import { Skip, type Outcome } from "./types";

export async function* readCsv(text: AsyncIterable<string>, layout: CsvLayout): AsyncGenerator<Outcome[]> {
  const { delimiter, linesAbove, columns } = layout;
  yield layout.skippedAbove;
  for await (const rows of csvRows(text, delimiter, linesAbove)) {
    yield rows.filter((row) => !isFiller(row, columns)).map((row) => readRow(row, columns));
  }
}

/** A blank row, a comment, or the header again where two files were joined. */
function isFiller({ cells }: Row, { keys, address }: CsvColumns): boolean {
  if (cells.every((cell) => cell.trim() === "" || cell === "\x1a")) return true;
  const cell = cells[address] ?? "";
  if (cells[0]!.startsWith("#")) return !isAddress(cell);
  return keys !== null && !/^\d/.test(cell) && keys[address] !== "" && fieldKey(cell) === keys[address];
}

function readRow({ line, cells }: Row, { keys, address, isOwn, read }: CsvColumns): Outcome {
  if (cells[0]!.startsWith("#")) return new Skip(line, "The row starts with #, which makes it a comment.");
  if (keys === null) return readUnnamed(cells, address, line);
  if (cells.length > keys.length && cells.slice(keys.length).some((cell) => cell.trim() !== "")) {
    return new Skip(
      line,
      `The row has ${cells.length} cells and the header ${keys.length}. Put quotes around a cell that holds the separator.`,
    );
  }

  const fields = new Map<string, string>();
  for (const at of read) fields.set(keys[at]!, isOwn ? unguardFormulas(cells[at] ?? "") : (cells[at] ?? ""));
  if (isOwn) return readOwnRecord(fields, line);
  // The address column may be one of several that have no name.
  return readForeignRecord(fields.set(keys[address]!, cells[address] ?? ""), keys[address]!, line);
}

/** With no header a number or a date could mean anything, so only words are kept, as the reason. */
function readUnnamed(cells: string[], address: number, line: number): Outcome {
  const network = readAddress(cells[address]?.trim() ?? "", line);
  if (network instanceof Skip) return network;
  const others = cells.filter((_, at) => at !== address).map((cell) => cell.trim());
  if (others.some(isAddress))
    return new Skip(line, "The row has more than one address. Put one on each line.");
  const reason = others.find((cell) => /^\P{N}*\p{L}/u.test(cell));
  return reason === undefined ? { line, network } : { line, network, reason };
}
