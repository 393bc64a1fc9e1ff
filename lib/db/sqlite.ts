import { accessSync, constants, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import Database from "better-sqlite3";
import { messageOf, UnavailableError } from "@/lib/errors";
import { type AttemptRow, type Driver, nextNonce, TRANSACTION_LIMIT_MS, WRITE_WAIT_MS } from "./driver";
import { PrismaClient } from "./generated/sqlite/client";
import { APPLIED_QUERY, ledgerTable, pendingMigrations } from "./migrations";
import { Queue } from "./queue";
import { fixStatistics } from "./sqlite-statistics";

export function sqliteFile(dataDir: string): string {
  return join(resolve(dataDir), "doorward.db");
}

/**
 * Three connections. Prisma runs every query of a client on one connection, so reads have their own, or they
 * would join whichever transaction is open. Attempts have theirs to commit without waiting for the disk.
 */
export async function openSqlite(dataDir: string): Promise<Driver> {
  const file = sqliteFile(dataDir);
  const counter = await openMigrated(dataDir, file);
  counter.pragma("synchronous = NORMAL");
  counter.pragma("busy_timeout = 0");
  const reader = await connect(file, 1000, "query_only = ON");
  const writer = await connect(file, 1000, "synchronous = FULL");
  await writer.$queryRawUnsafe("PRAGMA busy_timeout = 0");
  const recordAll = attemptRecorder(counter);
  const writes = new Queue();
  const inTurn = <T>(job: () => T | Promise<T>): Promise<T> => {
    const until = performance.now() + WRITE_WAIT_MS;
    return writes.run(() => retryWhileBusy(job, until));
  };

  return {
    provider: "sqlite",
    reader,
    write: (work) =>
      inTurn(() =>
        writer.$transaction(
          async (tx) => {
            // Prisma's BEGIN takes no lock. This changes no row and takes it before `work` reads anything.
            await tx.$executeRaw`DELETE FROM "Setting" WHERE 0`;
            return work(tx);
          },
          { timeout: TRANSACTION_LIMIT_MS, maxWait: WRITE_WAIT_MS },
        ),
      ),
    recordAttempts: (attempts) => inTurn(() => recordAll(attempts)),
    close: () =>
      writes.run(async () => {
        await Promise.all([reader.$disconnect(), writer.$disconnect()]);
        counter.close();
      }),
  };
}

async function openMigrated(dataDir: string, file: string): Promise<Database.Database> {
  try {
    // The file holds password hashes and the secret, so only its owner may read it.
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    accessSync(dataDir, constants.W_OK);
    if (existsSync(file)) accessSync(file, constants.W_OK);
    else writeFileSync(file, "", { flag: "a", mode: 0o600 });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new UnavailableError(
      `Cannot write to the data folder ${resolve(dataDir)} (${code}). Set DOORWARD_DATA_DIR.`,
    );
  }
  const connection = new Database(file, { timeout: 5000 });
  try {
    await retryWhileBusy(() => migrate(connection), performance.now() + WRITE_WAIT_MS);
    return connection;
  } catch (error) {
    connection.close();
    if (!(error instanceof Database.SqliteError)) throw error;
    throw new UnavailableError(`Cannot open the database ${file}: ${error.message}.`, { cause: error });
  }
}

function migrate(connection: Database.Database): void {
  const pending = (): string[] => {
    const hasLedger = connection
      .prepare("SELECT 1 FROM sqlite_master WHERE name = '_prisma_migrations'")
      .all();
    const applied = hasLedger.length > 0 ? (connection.prepare(APPLIED_QUERY).pluck().all() as string[]) : [];
    return pendingMigrations("sqlite", applied);
  };
  const behind = pending().length > 0;
  connection.pragma("journal_mode = WAL");
  if (!behind) return;
  // A migration that rebuilds a table drops the old one, which must not cascade. Inside a transaction the
  // script's own pragma would do nothing.
  connection.pragma("foreign_keys = OFF");
  connection
    .transaction(() => {
      connection.exec(ledgerTable("sqlite"));
      for (const script of pending()) connection.exec(script);
      fixStatistics(connection);
    })
    .immediate();
  connection.pragma("foreign_keys = ON");
}

/** SQLite's own busy timeout would wait with the event loop stopped, and the gate with it. */
async function retryWhileBusy<T>(job: () => T | Promise<T>, until: number): Promise<T> {
  while (performance.now() < until) {
    try {
      return await job();
    } catch (error) {
      if (!/database is locked|SQLITE_BUSY/.test(messageOf(error))) throw error;
      await sleep(1 + Math.random() * 4);
    }
  }
  throw new UnavailableError("The database stayed locked by another writer.");
}

async function connect(file: string, timeout: number, pragma: string): Promise<PrismaClient> {
  const adapter = new EscapingAdapter({ url: `file:${file}`, timeout }, { timestampFormat: "unixepoch-ms" });
  const client = new PrismaClient({ adapter });
  await client.$executeRawUnsafe(`PRAGMA ${pragma}`);
  return client;
}

/** Gives Prisma's `contains` the backslash escape that it has on PostgreSQL. See `containsText`. */
class EscapingAdapter extends PrismaBetterSqlite3 {
  override async connect(): ReturnType<PrismaBetterSqlite3["connect"]> {
    const connection = await super.connect();
    const queryRaw = connection.queryRaw.bind(connection);
    connection.queryRaw = (query) =>
      queryRaw({ ...query, sql: query.sql.replaceAll("|| '%')", "|| '%') ESCAPE '\\'") });
    return connection;
  }
}

function attemptRecorder(connection: Database.Database): (attempts: AttemptRow[]) => (number | null)[] {
  const count = connection.prepare(`SELECT count(*) FROM "Attempt" WHERE "key" = ? AND "at" >= ?`).pluck();
  const insert = connection.prepare(
    `INSERT INTO "Attempt" ("key", "at", "nonce", "expiresAt") VALUES (?, ?, ?, ?)`,
  );
  const recordAll = connection.transaction((attempts: AttemptRow[]) =>
    attempts.map(({ key, limit, windowMs, now }) => {
      const held = count.get(key, now - windowMs) as number;
      if (held >= limit) return null;
      insert.run(key, now, nextNonce(), now + windowMs);
      return held + 1;
    }),
  );
  return (attempts) => recordAll.immediate(attempts);
}
