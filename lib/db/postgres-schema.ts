import pg from "pg";
import { isDoorwardError, messageOf, UnavailableError } from "@/lib/errors";
import { withDeadline } from "@/lib/errors/deadline";
import { APPLIED_QUERY, ledgerTable, pendingMigrations } from "./migrations";

/** Advisory locks take two numbers. The first says whose lock it is: "door" in ASCII. */
export const WRITE_LOCK = "pg_advisory_xact_lock(1685024626, 0)";
const CONNECT_MS = 10_000;

/** Runs `work` on a connection of its own. A transaction that it leaves open is rolled back. */
export async function withConnection<T>(
  url: string,
  work: (connection: pg.Client) => Promise<T>,
): Promise<T> {
  const connection = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_MS });
  connection.on("error", () => undefined);
  try {
    await connection.connect();
    return await work(connection);
  } catch (error) {
    if (isDoorwardError(error)) throw error;
    const cause = messageOf(error) || (error as NodeJS.ErrnoException).code;
    throw new UnavailableError(`Cannot open the database at DOORWARD_DATABASE_URL: ${cause}.`, {
      cause: error,
    });
  } finally {
    await connection.end();
  }
}

/** An instance that has nothing to migrate takes no lock, so it starts while others are writing. */
export function migratePostgres(url: string): Promise<void> {
  return withConnection(url, async (connection) => {
    if ((await withDeadline(pending(connection), CONNECT_MS, "The database")).length === 0) return;
    await beginMigrated(connection);
    await connection.query("COMMIT");
  });
}

/** Begins a transaction that holds the write lock, and in it applies the migrations that are due. */
export async function beginMigrated(connection: pg.Client): Promise<void> {
  await connection.query(`BEGIN; SELECT ${WRITE_LOCK}; ${ledgerTable("postgresql")}`);
  for (const script of await pending(connection)) await connection.query(script);
}

async function pending(connection: pg.Client): Promise<string[]> {
  const ledger = await connection.query(`SELECT 1 WHERE to_regclass('"_prisma_migrations"') IS NOT NULL`);
  const applied = ledger.rowCount
    ? (await connection.query<{ migration_name: string }>(APPLIED_QUERY)).rows
    : [];
  return pendingMigrations(
    "postgresql",
    applied.map((row) => row.migration_name),
  );
}
