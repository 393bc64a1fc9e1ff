// Many rows in one statement, for any table. They travel as one JSON text, since Prisma takes far longer to build
// and read a row than the database does to store it.
import { type Client, driverSlot } from "./driver";
import type { Prisma } from "./generated/sqlite/client";

type Table = Prisma.ModelName;
type NewRow<Name extends Table> = Prisma.TypeMap["model"][Name]["operations"]["createMany"]["args"]["data"];

const onSqlite = (): boolean => driverSlot.get().provider === "sqlite";
const quoted = (columns: string[]): string => columns.map((column) => `"${column}"`).join();

const sqliteCell = (value: unknown): unknown => (value instanceof Date ? value.getTime() : value);
const sqliteRow = (row: object): object =>
  Object.fromEntries(Object.entries(row).map(([column, value]) => [column, sqliteCell(value)]));

/** PostgreSQL takes no NUL and no lone surrogate, and one visitor's text must not fail the rows beside it. */
function storableJson(value: unknown): string {
  const json = JSON.stringify(value);
  if (!json.includes("\\u")) return json;
  return json.replace(/\\(?:\\|u0000|ud[89a-f]..)/g, (escape) => (escape === "\\\\" ? escape : "\uFFFD"));
}

/**
 * Every row has the first one's columns, with null or undefined for none. Give `createdAt` and the like: the default that
 * Prisma would fill in is not SQLite's. With `idsBy`, gives each new row's id by that column.
 */
export async function insertRows<Name extends Table>(
  tx: Client,
  table: Name,
  rows: Extract<NewRow<Name>, unknown[]>,
  idsBy?: string,
): Promise<Map<string, number>> {
  if (rows.length === 0) return new Map();
  const { sql, json } = insertion(table, rows);
  const made = await tx.$queryRawUnsafe<{ id: number | bigint; by: string }[]>(
    idsBy ? `${sql} RETURNING "id", "${idsBy}" AS "by"` : sql,
    json,
  );
  return new Map(made.map(({ id, by }) => [by, Number(id)]));
}

/** The statement that inserts these rows, and its one parameter. */
export function insertion(table: Table, rows: object[]): { sql: string; json: string } {
  const columns = Object.keys(rows[0]!);
  const select = onSqlite()
    ? `${columns.map((_, index) => `value->>${index}`).join()} FROM jsonb_each(?)`
    : `${quoted(columns)} FROM json_populate_recordset(NULL::"${table}", $1::text::json)`;
  const cellsOf = (row: Record<string, unknown>): unknown[] =>
    columns.map((column) => sqliteCell(row[column]));
  return {
    sql: `INSERT INTO "${table}" (${quoted(columns)}) SELECT ${select}`,
    json: storableJson(onSqlite() ? (rows as Record<string, unknown>[]).map(cellsOf) : rows),
  };
}

/** Sets the other columns of the rows with these ids. */
export async function updateRows<Name extends Table>(
  tx: Client,
  table: Name,
  rows: (Partial<Extract<NewRow<Name>, unknown[]>[number]> & { id: number | string })[],
): Promise<void> {
  if (rows.length === 0) return;
  const cell = (column: string): string =>
    onSqlite() ? `"given".value->>'${column}'` : `"given"."${column}"`;
  const columns = Object.keys(rows[0]!).filter((column) => column !== "id");
  const given = onSqlite() ? "jsonb_each(?)" : `json_populate_recordset(NULL::"${table}", $1::text::json)`;
  await tx.$executeRawUnsafe(
    `UPDATE "${table}" SET ${columns.map((column) => `"${column}" = ${cell(column)}`).join()}
     FROM ${given} AS "given" WHERE "${table}"."id" = ${cell("id")}`,
    storableJson(onSqlite() ? rows.map(sqliteRow) : rows),
  );
}

const underKeys = (): string =>
  onSqlite()
    ? `"key" IN (SELECT value FROM json_each(?))`
    : `"key" = ANY (ARRAY(SELECT json_array_elements_text($1::text::json)))`;

/** Some columns of the rows under these keys, by key. */
export async function rowsUnder<Row extends unknown[]>(
  tx: Client,
  table: "Attempt" | "AttemptEvent",
  keys: string[],
  columns: string[],
): Promise<Map<string, Row[]>> {
  const found = new Map<string, Row[]>();
  if (keys.length === 0) return found;
  const all = onSqlite()
    ? `json_group_array(json_array("key", ${quoted(columns)}))`
    : `coalesce(json_agg(json_build_array("key", ${quoted(columns)})), '[]')::text`;
  const [{ rows }] = await tx.$queryRawUnsafe<[{ rows: string }]>(
    `SELECT ${all} AS "rows" FROM "${table}" WHERE ${underKeys()}`,
    JSON.stringify(keys),
  );
  for (const [key, ...row] of JSON.parse(rows) as [string, ...Row][]) {
    if (!found.has(key)) found.set(key, []);
    found.get(key)!.push(row);
  }
  return found;
}

export async function deleteUnder(
  tx: Client,
  table: "Attempt" | "AttemptEvent" | "NearLimit",
  keys: string[],
): Promise<void> {
  if (keys.length > 0)
    await tx.$executeRawUnsafe(`DELETE FROM "${table}" WHERE ${underKeys()}`, JSON.stringify(keys));
}
