import { CsvError, Parser } from "csv-parse";
import { parse } from "csv-parse/sync";
import { InputError } from "@/lib/errors";
import { dropLines, LINE_END, LONGEST_LINE, splitLines } from "@/lib/text/lines";

export type Row = { line: number; cells: string[] };

/** The delimiter of a table whose cells are set apart by any run of spaces. */
export const SPACES = " ";

const LONGEST_ROW = 1_000_000;
/** A spreadsheet has 16,384 columns. */
const MOST_CELLS = 20_000;
const TOO_LONG = "more than a million characters. Is a quote never closed?";
const QUOTING_RULE =
  'A cell with a quote in it is put in quotes, and its own quotes are doubled: "a ""b"" c".';

/** Takes records as the parser pushes them. Its `on_record` and `info` options would cost several times as much. */
class RowParser extends Parser {
  private rows: Row[] = [];
  private linesRead: number;
  /** Characters since a row last ended. The parser's own limit does not count separators. */
  private unended = 0;

  constructor(delimiter: string, linesAbove: number) {
    super({
      delimiter,
      record_delimiter: ["\r\n", "\n", "\r"],
      trim: true,
      skip_empty_lines: true,
      relax_column_count: true,
      max_record_size: LONGEST_ROW,
    });
    this.linesRead = linesAbove;
    // Failures arrive through the callbacks in `feed`; the same one as an event would end the process.
    this.on("error", () => {});
  }

  /** The parser's own count takes a CRLF inside quotes for two lines. */
  private get nextLine(): number {
    return this.linesRead + this.info.empty_lines + 1;
  }

  override push(cells: string[] | null): boolean {
    if (cells === null) return super.push(null);
    // The parser builds an Error, stack and all, for each row that is not as wide as its first. So each is the first.
    Object.assign(this.info, { records: 0 });
    this.rows.push({ line: this.nextLine, cells });
    this.linesRead += cells.reduce((lines, cell) => lines + (cell.match(LINE_END)?.length ?? 0), 1);
    return true;
  }

  /** The rows that this chunk completes. Null ends the file. */
  async feed(chunk: string | null): Promise<Row[]> {
    const line = this.nextLine;
    const error = await new Promise<Error | null | void>((done) =>
      chunk === null ? this.end(done) : this.write(chunk, done),
    );
    if (error) throw error instanceof CsvError ? explain(error, this.nextLine) : error;
    this.unended = this.nextLine === line ? this.unended + (chunk?.length ?? 0) : 0;
    if (this.unended > LONGEST_ROW) throw badRow(line, TOO_LONG);
    const wide = this.rows.find(({ cells }) => cells.length > MOST_CELLS);
    if (wide) throw badRow(wide.line, "more than 20,000 cells.");
    return this.rows.splice(0);
  }
}

/** Splits CSV into rows, each with the line of the file on which it starts. */
export async function* csvRows(
  text: AsyncIterable<string>,
  delimiter: string,
  linesAbove: number,
): AsyncGenerator<Row[]> {
  if (delimiter === SPACES) {
    yield* spacedRows(text, linesAbove);
    return;
  }
  const parser = new RowParser(delimiter, linesAbove);
  try {
    for await (const chunk of dropLines(text, linesAbove)) yield await parser.feed(chunk);
    yield await parser.feed(null);
  } finally {
    parser.destroy();
  }
}

async function* spacedRows(text: AsyncIterable<string>, linesAbove: number): AsyncGenerator<Row[]> {
  for await (const { firstLine, lines } of splitLines(dropLines(text, linesAbove))) {
    yield lines.map((content, at) => {
      const line = linesAbove + firstLine + at;
      if (content.length > LONGEST_LINE) throw badRow(line, "too many characters.");
      return { line, cells: cellsOf(content, SPACES) };
    });
  }
}

/** The cells of one line, for telling what kind of file it is from. Broken quoting is reported when it is read. */
export function cellsOf(line: string, delimiter: string): string[] {
  if (delimiter === SPACES) return line.trim().split(/\s+/);
  if (line.includes('"')) {
    try {
      return (parse(line, { delimiter, trim: true })[0] ?? []).map((cell) => cell.trim());
    } catch {
      // The line may be the first of a cell that spans several.
    }
  }
  return line.split(delimiter).map((cell) => cell.replaceAll('"', "").trim());
}

/** Broken quoting stops the whole file: it is no longer certain where the following rows start. */
function explain({ code }: CsvError, line: number): InputError {
  const cause =
    code === "CSV_QUOTE_NOT_CLOSED"
      ? "a quote that is never closed."
      : code === "CSV_MAX_RECORD_SIZE"
        ? TOO_LONG
        : `broken quoting. ${QUOTING_RULE}`;
  return badRow(line, cause);
}

function badRow(line: number, cause: string): InputError {
  return new InputError("file", `The row on line ${line} has ${cause}`);
}
