import { CsvError, Parser } from "csv-parse";
import { InputError } from "@/lib/errors";
import { dropLines, LINE_END } from "@/lib/text/lines";

export type Row = { line: number; cells: string[] };

const LONGEST_ROW = 1_000_000;
const QUOTING_RULE =
  'A cell with a quote in it is put in quotes, and its own quotes are doubled: "a ""b"" c".';

/** Takes records as the parser pushes them. Its `on_record` and `info` options would cost several times as much. */
class RowParser extends Parser {
  private rows: Row[] = [];
  private linesRead: number;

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
    this.rows.push({ line: this.nextLine, cells });
    this.linesRead += cells.reduce((lines, cell) => lines + (cell.match(LINE_END)?.length ?? 0), 1);
    return true;
  }

  /** The rows that this chunk completes. Null ends the file. */
  async feed(chunk: string | null): Promise<Row[]> {
    const error = await new Promise<Error | null | void>((done) =>
      chunk === null ? this.end(done) : this.write(chunk, done),
    );
    if (error) throw error instanceof CsvError ? explain(error, this.nextLine) : error;
    return this.rows.splice(0);
  }
}

/** Splits CSV into rows, each with the line of the file on which it starts. */
export async function* csvRows(
  text: AsyncIterable<string>,
  delimiter: string,
  linesAbove: number,
): AsyncGenerator<Row[]> {
  const parser = new RowParser(delimiter, linesAbove);
  try {
    for await (const chunk of dropLines(text, linesAbove)) yield await parser.feed(chunk);
    yield await parser.feed(null);
  } finally {
    parser.destroy();
  }
}

/** Broken quoting stops the whole file: it is no longer certain where the following rows start. */
function explain({ code }: CsvError, line: number): InputError {
  const cause =
    code === "CSV_QUOTE_NOT_CLOSED"
      ? "a quote that is never closed."
      : code === "CSV_MAX_RECORD_SIZE"
        ? "more than a million characters. Is a quote never closed?"
        : `broken quoting. ${QUOTING_RULE}`;
  return new InputError("file", `The row on line ${line} has ${cause}`);
}
