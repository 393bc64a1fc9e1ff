// Every list is read by the page, from a cursor and never an offset, so a late page costs what the first does.

export const PAGE_SIZE = 50;

export interface Page<Row, Cursor = string> {
  data: Row[];
  /** Null on the last page. */
  nextCursor: Cursor | null;
}

/** Gives at most `take` of the rows that follow the cursor. */
type Read<Row> = (take: number) => Promise<Row[]>;

/**
 * `readPage((take) => db().note.findMany({ where, orderBy, take }), ({ id }) => id)`
 *
 * A list made of several stretches, such as built-in rows and then the rest, gives a read for each.
 */
export async function readPage<Row, Cursor>(
  reads: Read<Row> | Read<Row>[],
  cursorOf: (last: Row) => Cursor,
  size = PAGE_SIZE,
): Promise<Page<Row, Cursor>> {
  const rows: Row[] = [];
  for (const read of [reads].flat())
    if (rows.length <= size) rows.push(...(await read(size + 1 - rows.length)));
  return { data: rows.slice(0, size), nextCursor: rows.length > size ? cursorOf(rows[size - 1]!) : null };
}

/** For the command line, which prints a list whole. */
export async function everyPage<Row, Cursor>(
  read: (cursor?: Cursor) => Promise<Page<Row, Cursor>>,
): Promise<Row[]> {
  let page = await read();
  const rows = [...page.data];
  while (page.nextCursor !== null) {
    page = await read(page.nextCursor);
    rows.push(...page.data);
  }
  return rows;
}

/** What a field offers to choose from. */
export interface Options {
  options: { value: string; label: string }[];
  /** These are only the first, so any other has to be typed. */
  more: boolean;
}

export function optionsOf<Row>(
  { data, nextCursor }: Page<Row, unknown>,
  optionOf: (row: Row) => Options["options"][number],
): Options {
  return { options: data.map(optionOf), more: nextCursor !== null };
}
