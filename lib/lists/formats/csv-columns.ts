import { parse } from "csv-parse/sync";
import { InputError } from "@/lib/errors";
import { isAddress } from "./address-field";
import { EXPORT_KEYS, FIELD_NAMES, fieldKey, isOwnExport } from "./field-names";
import { excerpt } from "@/lib/text/excerpt";

export interface CsvColumns {
  /** The `fieldKey` of each column, or null for a file without a header. */
  keys: readonly string[] | null;
  address: number;
  isOwn: boolean;
  /** The positions of the named columns that are read. */
  read: readonly number[];
  ignored: readonly string[];
}

const FOREIGN_KEYS: ReadonlySet<string> = new Set(
  Object.entries(FIELD_NAMES).flatMap(([field, keys]) => (field === "address" ? [] : keys)),
);
const NAME_IT = 'Name the column to block "ip" in a header row.';

/** The cells of one line, for telling what kind of file it is from. Broken quoting is reported when it is read. */
export function cellsOf(line: string, delimiter: string): string[] {
  if (line.includes('"')) {
    try {
      return (parse(line, { delimiter, trim: true })[0] ?? []).map((cell) => cell.trim());
    } catch {
      // The line may be the first of a cell that spans several.
    }
  }
  return line.split(delimiter).map((cell) => cell.replaceAll('"', "").trim());
}

/** Decides what each column means, from the header if there is one and from some rows. */
export function findColumns(header: readonly string[] | null, rows: readonly string[][]): CsvColumns {
  const keys = header?.map(fieldKey) ?? null;
  const isOwn = keys !== null && isOwnExport(new Set(keys));
  const address = isOwn ? keys.indexOf("ip") : findAddressColumn(header, rows);

  const isRead = (key: string): boolean =>
    isOwn ? EXPORT_KEYS.includes(key) : FOREIGN_KEYS.has(key) || key === keys?.[address];
  const twice = keys?.find((key, at) => key !== "" && isRead(key) && keys.indexOf(key) !== at);
  if (twice !== undefined)
    throw new InputError("file", `Two columns are named "${twice}". Remove or rename one.`);

  const ignored = header?.filter((name) => name !== "" && !isRead(fieldKey(name))) ?? [];
  const read = keys?.flatMap((key, at) => (key !== "" && isRead(key) ? [at] : [])) ?? [];
  return { keys, address, isOwn, read, ignored: ignored.map((name) => excerpt(name, 60)) };
}

function findAddressColumn(header: readonly string[] | null, rows: readonly string[][]): number {
  const keys = header?.map(fieldKey) ?? [];
  const filled = [
    ...new Set(rows.flatMap((cells) => cells.flatMap((cell, at) => (isAddress(cell) ? [at] : [])))),
  ];
  const named = FIELD_NAMES.address.map((key) => keys.indexOf(key)).filter((at) => at >= 0);
  if (keys.includes("ip")) return keys.indexOf("ip");

  const both = named.filter((at) => filled.includes(at));
  const candidates = both.length > 0 ? both : filled.length > 0 ? filled : named.slice(0, 1);
  if (candidates.length === 1) return candidates[0]!;

  if (candidates.length === 0) {
    const names = excerpt((header ?? []).join(", "), 200);
    throw new InputError("file", `It has no address column among ${names}. ${NAME_IT}`);
  }
  const numbers = excerpt(
    candidates
      .map((at) => at + 1)
      .sort((a, b) => a - b)
      .join(", "),
    60,
  );
  throw new InputError(
    "file",
    `Several columns hold addresses (${numbers}). ${NAME_IT} A plain list takes one address a line.`,
  );
}
