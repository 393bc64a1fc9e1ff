import { createHash } from "node:crypto";
import pg from "pg";
import { InputError } from "@/lib/errors";
import { APPLIED_QUERY, ledgerTable, pendingMigrations } from "./migrations";

/** Advisory locks span a database and take two numbers: "door" in ASCII, and one for the schema. */
export function writeLock(schema: string): string {
  const number = schema === "public" ? 0 : createHash("sha256").update(schema).digest().readInt32BE() >>> 1;
  return `pg_advisory_xact_lock(1685024626, ${number})`;
}

const SCHEMAS = `SELECT current_schema() AS "current",
  (SELECT nspname FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
   WHERE pg_class.oid = to_regclass('"SpamReport"') AND has_table_privilege(pg_class.oid, 'INSERT')) AS "used"`;

/**
 * The schema that the URL asks for, or else the one on the user's search path that has Doorward's tables, or else
 * the first. Where that is not the first, this sets the connection's search path and gives it for others.
 */
export async function chooseSchema(
  connection: pg.Client,
  asked: string | undefined,
): Promise<{ schema: string; searchPath?: string }> {
  const { rows } = await connection.query<{ current: string | null; used: string | null }>(SCHEMAS);
  const { current, used } = rows[0]!;
  const schema = asked ?? used ?? current;
  if (schema === null)
    throw new InputError("DOORWARD_DATABASE_URL", "its user may use no schema. Name one with ?schema=");
  // Release 0.1.0, which has one migration, ignores ?schema=. Starting afresh beside its tables would lift every block.
  if (used && used !== schema && (await applied(connection, used)).length === 1) {
    if ((await applied(connection, schema)).length === 0) {
      throw new InputError(
        "DOORWARD_DATABASE_URL",
        `it names the schema ${schema}, but Doorward's tables are in ${used}. Remove ?schema= to go on using them`,
      );
    }
  }
  if (schema === current) return { schema };
  const searchPath = pg.escapeIdentifier(schema);
  await connection.query(`SET search_path = ${searchPath}`);
  return { schema, searchPath };
}

/** An instance that has nothing to migrate takes no lock, so it starts while others are writing. */
export async function migratePostgres(connection: pg.Client, schema: string): Promise<void> {
  if (pendingMigrations("postgresql", await applied(connection, schema)).length === 0) return;
  await beginMigrated(connection, schema);
  await connection.query("COMMIT");
}

/** Begins a transaction that holds the write lock, and in it applies the migrations that are due. */
export async function beginMigrated(connection: pg.Client, schema: string): Promise<void> {
  await connection.query(`BEGIN ISOLATION LEVEL READ COMMITTED; SELECT ${writeLock(schema)}`);
  // IF NOT EXISTS would need the right to create one even where it exists.
  if (!(await connection.query("SELECT 1 FROM pg_namespace WHERE nspname = $1", [schema])).rowCount)
    await connection.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`);
  await connection.query(ledgerTable("postgresql"));
  for (const script of pendingMigrations("postgresql", await applied(connection, schema)))
    await connection.query(script);
}

async function applied(connection: pg.Client, schema: string): Promise<string[]> {
  const ledger = "SELECT 1 FROM pg_tables WHERE schemaname = $1 AND tablename = '_prisma_migrations'";
  if (!(await connection.query(ledger, [schema])).rowCount) return [];
  const inSchema = APPLIED_QUERY.replace("FROM ", () => `FROM ${pg.escapeIdentifier(schema)}.`);
  return (await connection.query<{ migration_name: string }>(inSchema)).rows.map((row) => row.migration_name);
}
