import type pg from "pg";
import { EVENTS_KEPT } from "@/lib/events";
import { type AttemptRow, nextNonce, placeOf } from "./attempts";
import { WRITE_WAIT_MS } from "./driver";

/** The first number of these advisory locks: "doos" in ASCII. */
const ATTEMPT_LOCKS = 1685024627;

/** An attempt is `known` when the window has its value, and `fresh` unless that or an earlier one of the group has. */
const RECORD = `
  WITH "found" AS (
    SELECT "asked".*, "stored".*, "value" IS NULL OR
      (NOT "known" AND row_number() OVER (PARTITION BY "key", "value" ORDER BY "position") = 1) AS "fresh"
    FROM unnest($1::text[], $2::int[], $3::bigint[], $4::bigint[], $5::bigint[], $6::int[], $7::text[])
      WITH ORDINALITY AS "asked"("key", "limit", "window", "now", "at", "nonce", "value", "position"),
    LATERAL (
      SELECT coalesce(sum("count"), 0) AS "before", coalesce(bool_or("Attempt"."value" = "asked"."value"), false) AS "known"
      FROM "Attempt" WHERE "Attempt"."key" = "asked"."key" AND "Attempt"."at" >= "asked"."now" - "asked"."window"
    ) AS "stored"
  ), "counted" AS (
    SELECT *, "before" + sum("fresh"::int) OVER (PARTITION BY "key" ORDER BY "position") AS "held" FROM "found"
  ), "recorded" AS (
    INSERT INTO "Attempt" ("key", "at", "nonce", "expiresAt", "value", "count")
    SELECT "key", "at", "nonce", max("at" + "window"), max("value"), count(*)
    FROM "counted" WHERE "fresh" AND "held" <= "limit" GROUP BY "key", "at", "nonce"
    ON CONFLICT ("key", "at", "nonce") DO UPDATE SET "count" = "Attempt"."count" + excluded."count"
  )
  SELECT CASE WHEN "held" <= "limit" OR "known" THEN least("held", "limit")::int END AS "held", "fresh"
  FROM "counted" ORDER BY "position"`;

const KEEP = `
  INSERT INTO "AttemptEvent" ("key", "at", "nonce", "expiresAt", "event")
  SELECT value->>0, (value->>1)::bigint, (value->>2)::int, (value->>3)::bigint, value->>4
  FROM json_array_elements($1::json) ON CONFLICT DO NOTHING`;

/** A row that a crossing or the pruning has locked is on its way out, and waiting for it could deadlock. */
const TRIM = `
  DELETE FROM "AttemptEvent" WHERE ctid = ANY (ARRAY(
    SELECT ctid FROM "AttemptEvent" WHERE ctid = ANY (ARRAY(
      SELECT "old".ctid FROM unnest($1::text[]) AS "asked"("key"), LATERAL (
        SELECT ctid FROM "AttemptEvent" WHERE "key" = "asked"."key" ORDER BY "at" DESC, "nonce" DESC OFFSET ${EVENTS_KEPT}
      ) AS "old"
    )) FOR UPDATE SKIP LOCKED
  ))`;

type Recorded = { held: number | null; fresh: boolean };

export async function recordAttempts(pool: pg.Pool, attempts: AttemptRow[]): Promise<(number | null)[]> {
  // Locked in one order on every instance, so two groups cannot wait for each other.
  const locks = [...new Set(attempts.map(({ key }) => lockOf(key)))].sort((a, b) => a - b);
  const connection = await pool.connect();
  try {
    await connection.query(
      `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL synchronous_commit = off;
       SET LOCAL statement_timeout = ${WRITE_WAIT_MS}; SET LOCAL idle_in_transaction_session_timeout = ${WRITE_WAIT_MS};
       SELECT count(pg_advisory_xact_lock(${ATTEMPT_LOCKS}, n)) FROM unnest(ARRAY[${locks.join()}]) AS n`,
    );
    const places = attempts.map(placeOf);
    const { rows } = await connection.query<Recorded>(RECORD, [
      attempts.map(({ key }) => key),
      attempts.map(({ limit }) => limit),
      attempts.map(({ windowMs }) => windowMs),
      attempts.map(({ now }) => now),
      places.map(({ at }) => at),
      places.map(({ nonce }) => nonce),
      attempts.map(({ value }) => value ?? null),
    ]);
    await keepEvents(connection, attempts, rows);
    await connection.query("COMMIT");
    connection.release();
    return rows.map(({ held }) => held);
  } catch (error) {
    connection.release(true);
    throw error;
  }
}

async function keepEvents(
  connection: pg.PoolClient,
  attempts: AttemptRow[],
  recorded: Recorded[],
): Promise<void> {
  const crowded = new Set<string>();
  const events = attempts.flatMap(({ key, windowMs, now, at = now, event }, index) => {
    const { held, fresh } = recorded[index]!;
    if (!event || !fresh || held === null) return [];
    if (held > EVENTS_KEPT) crowded.add(key);
    return [[key, at, nextNonce(), at + windowMs, event()]];
  });
  if (events.length > 0) await connection.query(KEEP, [JSON.stringify(events)]);
  if (crowded.size > 0) await connection.query(TRIM, [[...crowded]]);
}

/** Keys share 4,096 locks, which keeps a flood within the server's lock table. */
function lockOf(key: string): number {
  let hash = 0;
  for (let index = 0; index < key.length; index++) hash = (Math.imul(hash, 31) + key.charCodeAt(index)) | 0;
  return hash & 4095;
}
