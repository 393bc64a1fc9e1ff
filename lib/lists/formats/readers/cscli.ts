// | 11 | cscli | Ip:192.0.2.1 | a reason | ban | … | 3h51m57s |    (`cscli decisions list`, in any table style)
import { stripVTControlCharacters } from "node:util";
import { InputError } from "@/lib/errors";
import { planColumns } from "../fields/columns";
import { readForeignRecord } from "../fields/foreign-record";
import { byLine, type Format, notUnderstood } from "../format";
import type { Head } from "../head";
import { type Outcome, Skip } from "../types";

const BAR = /[|│┃║]/;
const HEADER = /^[\s|│┃║]*ID[\s|│┃║].*(?:scope:value|value\s.*\sdecisions)/i;
const STRUCTURE = /^(?:[\s|+:=\u2500-\u257f-]+|\d+ duplicated entries skipped|No active decisions)$/;
/** Without bars, cells are told apart by two spaces or a tab. */
const SPACED_CELL = /\S+(?: \S+)*/g;

export const cscli: Format = {
  recognises: (head) => headerOf(head) !== undefined,
  open(head, told) {
    const header = headerOf(head);
    if (header === undefined)
      throw new InputError("file", "It has no header with Scope:Value, as cscli decisions list prints.");
    if (!/scope:value/i.test(header))
      throw new InputError(
        "file",
        "It lists CrowdSec's alerts, which need not be bans. Import the output of cscli decisions list.",
      );
    const names = cellsOf(header, null);
    const columns = planColumns(names, new Set(), told.columns);
    const [addressAt = -1, reasonAt = -1] = ["address", "reason"].map(
      (role) => columns.find((column) => column.role === role)?.at,
    );

    /** A long cell goes on in the rows below, so a row is held until the next begins. */
    let row: { line: number; cells: string[] } | null = null;
    const finish = (): Outcome[] => {
      const done = row === null ? [] : [readForeignRecord(columns, row.cells, row.line)];
      row = null;
      return done;
    };
    const lines = byLine((coloured, line) => {
      const text = stripVTControlCharacters(coloured);
      if (STRUCTURE.test(text) || HEADER.test(text)) return null;
      const cells = cellsOf(text, names);
      if (row !== null && cells.length === names.length && cells[0] === "" && cells[addressAt] === "") {
        if (cells[reasonAt] && row.cells[reasonAt]!.length < 1000)
          row.cells[reasonAt] += ` ${cells[reasonAt]}`;
        return null;
      }
      const done = finish();
      if (cells.length === names.length) row = { line, cells };
      else
        done.push(
          /(?:Ip|Range):/.test(text)
            ? new Skip(line, `The row has ${cells.length} cells and the header ${names.length}.`)
            : notUnderstood(text, line, "a row of the table"),
        );
      return done;
    });
    return {
      columns,
      async *read(text) {
        yield* lines(text);
        yield finish();
      },
    };
  },
};

function headerOf({ lines }: Head): string | undefined {
  return lines
    .map(({ text }) => stripVTControlCharacters(text.slice(0, 2000)).trim())
    .find((text) => HEADER.test(text));
}

function cellsOf(text: string, names: string[] | null): string[] {
  if (BAR.test(text))
    return text
      .replace(/^[|│┃║]|[|│┃║]$/g, "")
      .split(BAR)
      .map((cell) => cell.trim());
  if (text.includes("\t")) return text.split("\t").map((cell) => cell.trim());
  const cells = [...(text.match(SPACED_CELL) ?? [])];
  // Only the country and the AS are ever empty, and neither is read.
  const country = names?.findIndex((name) => /^country$/i.test(name)) ?? -1;
  const missing = (names?.length ?? 0) - cells.length;
  if (country >= 0 && (missing === 1 || missing === 2))
    cells.splice(country, 0, ...Array<string>(missing).fill(""));
  return cells;
}
