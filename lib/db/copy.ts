// It goes by the tables that the databases have, so a new model is copied without being named here.
import type Database from "better-sqlite3";
import type pg from "pg";
import { InputError, messageOf, UnavailableError } from "@/lib/errors";
import { withConnection } from "./postgres-connect";
import { beginMigrated } from "./postgres-schema";
import { timestampText } from "./postgres-times";
import { existingSqliteFile, openMigrated } from "./sqlite-file";

const AT_ONCE = 5000;

/** What merely starting Doorward, or `doorward doctor`, writes to. Whatever a person adds there is audited. */
const FILLED_AT_START = [
  "Role",
  "RolePermission",
  "Site",
  "Watch",
  "Change",
  "Setting",
  "AccessLink",
  "SumPeriod",
];

/** Copies a SQLite installation, as it is at one moment, to an unused PostgreSQL database: all of it or nothing. */
export async function copyToPostgres(
  dataDir: string,
  url: string,
  onTable: (table: string, rows: number) => void,
): Promise<void> {
  existingSqliteFile(dataDir);
  const source = await openMigrated(dataDir);
  try {
    source.exec("BEGIN");
    const tables = parentsFirst(source);
    await withConnection(url, async (target, { schema }) => {
      await beginMigrated(target, schema);
      await requireUnused(target, tables);
      await target.query(`TRUNCATE ${tables.map((table) => `"${table}"`).join()}`);
      // The sums that these triggers keep are copied like any other table.
      await target.query(`ALTER TABLE "SpamReport" DISABLE TRIGGER USER`);
      for (const table of tables) {
        const rows = await copyTable(source, target, table).catch((error: unknown) => {
          throw new UnavailableError(`Cannot copy ${table}: ${messageOf(error)}. Nothing was copied.`);
        });
        onTable(table, rows);
      }
      await target.query(`ALTER TABLE "SpamReport" ENABLE TRIGGER USER`);
      await copySequences(source, target);
      for (const table of tables) await target.query(`ANALYZE "${table}"`);
      await target.query("COMMIT");
    });
  } finally {
    source.close();
  }
}

function parentsFirst(source: Database.Database): string[] {
  const names = (sql: string, ...values: string[]): string[] =>
    source.prepare(sql).pluck().all(values) as string[];
  const ordered = new Set<string>();
  const add = (table: string): void => {
    const parents = names(`SELECT "table" FROM pragma_foreign_key_list(?)`, table);
    parents.filter((parent) => parent !== table).forEach(add);
    ordered.add(table);
  };
  // A model's name starts with a capital. The ledger and the tables of SQLite and of replication tools do not.
  names("SELECT name FROM sqlite_master WHERE type = 'table' AND name GLOB '[A-Z]*'").forEach(add);
  return [...ordered];
}

async function requireUnused(target: pg.Client, tables: string[]): Promise<void> {
  for (const table of tables.filter((name) => !FILLED_AT_START.includes(name))) {
    if (!(await target.query(`SELECT 1 FROM "${table}" LIMIT 1`)).rowCount) continue;
    throw new InputError(
      "DOORWARD_DATABASE_URL",
      `the database is not empty (${table} has rows). Nothing was copied`,
    );
  }
}

async function copyTable(source: Database.Database, target: pg.Client, table: string): Promise<number> {
  const { rows: columns } = await target.query<{ name: string; type: string }>(
    `SELECT attname AS name, format_type(atttypid, NULL) AS type FROM pg_attribute
     WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped`,
    [`"${table}"`],
  );
  const names = columns.map(({ name }) => `"${name}"`).join();
  const arrays = columns.map(({ type }, index) => `$${index + 1}::${type}[]`).join();
  const insert = (rows: Value[][]): Promise<unknown> =>
    target.query(
      `INSERT INTO "${table}" (${names}) SELECT * FROM unnest(${arrays})`,
      columns.map(({ type }, index) => rows.map((row) => asText(row[index]!, type))),
    );

  const all = source.prepare(`SELECT ${names} FROM "${table}"`).raw().safeIntegers().iterate();
  const page: Value[][] = [];
  let count = 0;
  for (const row of all) {
    count++;
    if (page.push(row as Value[]) === AT_ONCE) await insert(page.splice(0));
  }
  await insert(page);
  return count;
}

type Value = string | number | bigint | null;

function asText(value: Value, type: string): string | null {
  if (value === null || typeof value === "string") return value;
  return type.startsWith("timestamp") ? timestampText(new Date(Number(value))) : String(value);
}

/** From SQLite's own counters, so that the id of a row that was deleted is not given out again. */
async function copySequences(source: Database.Database, target: pg.Client): Promise<void> {
  const counters = source.prepare(
    "SELECT name, seq FROM sqlite_sequence WHERE name GLOB '[A-Z]*' AND seq > 0",
  );
  for (const { name, seq } of counters.all() as { name: string; seq: number }[])
    await target.query("SELECT setval(pg_get_serial_sequence($1, 'id'), $2)", [`"${name}"`, seq]);
}
