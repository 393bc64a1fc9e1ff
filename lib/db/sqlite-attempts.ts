import type Database from "better-sqlite3";
import { EVENTS_KEPT } from "@/lib/events";
import { type AttemptRow, nextNonce, placeOf, SLICE } from "./attempts";

const IN_WINDOW = `FROM "Attempt" WHERE "key" = ? AND "at" >= ?`;
const HAS_EVENT = `"key" = ? AND "event" IS NOT NULL`;

/**
 * Most windows hold fewer attempts than events are kept. There an attempt with a row of its own has its event in that
 * row, which halves the pages that a commit writes. Other events are in `AttemptEvent`, where dropping one frees space.
 */
export function attemptRecorder(
  connection: Database.Database,
): (attempts: AttemptRow[]) => (number | null)[] {
  // Only a slice's row stands for more than one, so the index answers for the others.
  const count = connection.prepare(`SELECT total(iif("nonce" = ${SLICE}, "count", 1)) ${IN_WINDOW}`).pluck();
  const holds = connection.prepare(`SELECT 1 ${IN_WINDOW} AND "value" = ?`).pluck();
  const insert = connection.prepare(
    `INSERT INTO "Attempt" ("key", "at", "nonce", "expiresAt", "value", "event") VALUES (?, ?, ?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET "count" = "count" + 1`,
  );
  const keep = connection.prepare(
    `INSERT OR IGNORE INTO "AttemptEvent" ("key", "at", "nonce", "expiresAt", "event") VALUES (?, ?, ?, ?, ?)`,
  );
  const copyOut = connection.prepare(
    `INSERT OR IGNORE INTO "AttemptEvent" ("key", "at", "nonce", "expiresAt", "event")
     SELECT "key", "at", "nonce", "expiresAt", "event" FROM "Attempt" WHERE ${HAS_EVENT}`,
  );
  const clear = connection.prepare(`UPDATE "Attempt" SET "event" = NULL WHERE ${HAS_EVENT}`);
  const trim = connection.prepare(
    `DELETE FROM "AttemptEvent" WHERE rowid IN (
       SELECT rowid FROM "AttemptEvent" WHERE "key" = ? ORDER BY "at" DESC, "nonce" DESC LIMIT -1 OFFSET ${EVENTS_KEPT})`,
  );

  function dropOldEvents(key: string): void {
    if (copyOut.run(key).changes > 0) clear.run(key);
    trim.run(key);
  }

  function record(attempt: AttemptRow): number | null {
    const { key, limit, windowMs, now, at = now, value, event } = attempt;
    const held = count.get(key, now - windowMs) as number;
    if (value !== undefined && holds.get(key, now - windowMs, value) === 1) return Math.min(held, limit);
    if (held >= limit) return null;
    const place = placeOf(attempt);
    const isCrowded = held >= EVENTS_KEPT;
    const isInRow = event && !isCrowded && place.nonce !== SLICE;
    insert.run(key, place.at, place.nonce, place.at + windowMs, value ?? null, isInRow ? event() : null);
    if (event && !isInRow) keep.run(key, at, nextNonce(), at + windowMs, event());
    if (event && isCrowded) dropOldEvents(key);
    return held + 1;
  }

  const recordAll = connection.transaction((attempts: AttemptRow[]) => attempts.map(record));
  return (attempts) => recordAll.immediate(attempts);
}
