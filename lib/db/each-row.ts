import { setImmediate as yieldToEventLoop } from "node:timers/promises";

/** Prisma takes a millisecond or two for this many. */
const PAGE = { take: 100, orderBy: { id: "asc" } } as const;

/** Goes through a table by id, and lets requests be answered between pages. `read` gives the rows after `last`. */
export async function eachRow<Row>(
  read: (page: typeof PAGE, last?: Row) => Promise<Row[]>,
  use: (row: Row) => unknown,
): Promise<void> {
  for (let last: Row | undefined; ; await yieldToEventLoop()) {
    const rows = await read(PAGE, last);
    for (const row of rows) use(row);
    if (rows.length < PAGE.take) return;
    last = rows.at(-1);
  }
}
