import type pg from "pg";
import { type AttemptRow, nextNonce, WRITE_WAIT_MS } from "./driver";

/** The first number of these advisory locks: "doos" in ASCII. */
const ATTEMPT_LOCKS = 1685024627;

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

export async function recordAttempts(pool: pg.Pool, attempts: AttemptRow[]): Promise<(number | null)[]> {
  // Locked in one order on every instance, so two groups cannot wait for each other.
  const locks = [...new Set(attempts.map(({ key }) => lockOf(key)))].sort((a, b) => a - b);
  const connection = await pool.connect();
  try {
    await connection.query(
      `BEGIN; SET LOCAL synchronous_commit = off;
       SET LOCAL statement_timeout = ${WRITE_WAIT_MS}; SET LOCAL idle_in_transaction_session_timeout = ${WRITE_WAIT_MS};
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
