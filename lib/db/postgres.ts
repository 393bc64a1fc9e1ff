import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { isDoorwardError, messageOf, UnavailableError } from "@/lib/errors";
import {
  type AttemptRow,
  type Client,
  type Driver,
  nextNonce,
  TRANSACTION_LIMIT_MS,
  WRITE_WAIT_MS,
} from "./driver";
import { PrismaClient } from "./generated/postgresql/client";
import { APPLIED_QUERY, ledgerTable, pendingMigrations } from "./migrations";
import { Queue } from "./queue";

// Advisory locks take two numbers. The first says whose lock it is: "door" and "doos" in ASCII.
const WRITE_LOCK = "SELECT pg_advisory_xact_lock(1685024626, 0)";
const ATTEMPT_LOCKS = 1685024627;

export async function openPostgres(url: string): Promise<Driver> {
  await migrate(url);
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: 5000,
    query_timeout: WRITE_WAIT_MS,
    // An instance that freezes inside a transaction must not keep the write lock from the others.
    idle_in_transaction_session_timeout: WRITE_WAIT_MS,
    keepAlive: true,
  });
  // A lost connection also fails the query that uses it. Unheard, the event would end the process.
  pool.on("error", () => undefined);
  pool.on("connect", (connection) => connection.on("error", () => undefined));
  const client = new PrismaClient({ adapter: new PrismaPg(pool) });
  // Writers wait here and not in the database, where each would hold one of the pool's connections.
  const writes = new Queue();

  return {
    provider: "postgresql",
    reader: client as unknown as Client,
    write(work) {
      const until = performance.now() + WRITE_WAIT_MS;
      return writes.run(() => {
        if (performance.now() > until) throw new UnavailableError("The database is not taking writes.");
        return client.$transaction(
          async (tx) => {
            await tx.$executeRawUnsafe(WRITE_LOCK);
            return work(tx as unknown as Client);
          },
          { timeout: TRANSACTION_LIMIT_MS, maxWait: WRITE_WAIT_MS },
        );
      });
    },
    recordAttempts: (attempts) => recordAttempts(pool, attempts),
    async close() {
      await writes.run(() => client.$disconnect());
      await pool.end();
    },
  };
}

async function migrate(url: string): Promise<void> {
  const connection = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
  connection.on("error", () => undefined);
  try {
    await connection.connect();
    await connection.query(`BEGIN; ${WRITE_LOCK}; ${ledgerTable("postgresql")}`);
    const { rows } = await connection.query<{ migration_name: string }>(APPLIED_QUERY);
    const applied = rows.map((row) => row.migration_name);
    for (const script of pendingMigrations("postgresql", applied)) await connection.query(script);
    await connection.query("COMMIT");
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

const RECORD = `
  WITH "counted" AS (
    SELECT "asked".*,
      row_number() OVER (PARTITION BY "key" ORDER BY "position") + (
        SELECT count(*) FROM "Attempt"
        WHERE "Attempt"."key" = "asked"."key" AND "Attempt"."at" >= "asked"."now" - "asked"."window"
      ) AS "held"
    FROM unnest($1::text[], $2::int[], $3::bigint[], $4::bigint[], $5::int[])
      WITH ORDINALITY AS "asked"("key", "limit", "window", "now", "nonce", "position")
  ), "recorded" AS (
    INSERT INTO "Attempt" ("key", "at", "nonce", "expiresAt")
    SELECT "key", "now", "nonce", "now" + "window" FROM "counted" WHERE "held" <= "limit"
  )
  SELECT CASE WHEN "held" <= "limit" THEN "held"::int END AS "held" FROM "counted" ORDER BY "position"`;

async function recordAttempts(pool: pg.Pool, attempts: AttemptRow[]): Promise<(number | null)[]> {
  // Locked in one order on every instance, so two groups cannot wait for each other.
  const locks = [...new Set(attempts.map(({ key }) => lockOf(key)))].sort((a, b) => a - b);
  const connection = await pool.connect();
  try {
    await connection.query(
      `BEGIN; SET LOCAL synchronous_commit = off;
       SELECT count(pg_advisory_xact_lock(${ATTEMPT_LOCKS}, n)) FROM unnest(ARRAY[${locks.join()}]) AS n`,
    );
    const { rows } = await connection.query<{ held: number | null }>(RECORD, [
      attempts.map(({ key }) => key),
      attempts.map(({ limit }) => limit),
      attempts.map(({ windowMs }) => windowMs),
      attempts.map(({ now }) => now),
      attempts.map(nextNonce),
    ]);
    await connection.query("COMMIT");
    connection.release();
    return rows.map(({ held }) => held);
  } catch (error) {
    connection.release(true);
    throw error;
  }
}

/** Keys share 4,096 locks, which keeps a flood within the server's lock table. */
function lockOf(key: string): number {
  let hash = 0;
  for (let index = 0; index < key.length; index++) hash = (Math.imul(hash, 31) + key.charCodeAt(index)) | 0;
  return hash & 4095;
}
