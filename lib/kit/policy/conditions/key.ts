/** The column, or the columns together, that identify a row. None of them is ever NULL. */
export type Key<Column extends string = string> = Column | readonly [Column, ...Column[]];

export function columnsOf(key: Key): readonly [string, ...string[]] {
  return typeof key === "string" ? [key] : key;
}
