import { randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  linkSync,
  mkdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "better-sqlite3";
import { InputError, messageOf, UnavailableError } from "@/lib/errors";
import { WRITE_WAIT_MS } from "./driver";
import { APPLIED_QUERY, ledgerTable, pendingMigrations } from "./migrations";
import { damaged, requireWholeFile } from "./sqlite-damage";
import { fixStatistics } from "./sqlite-statistics";
import { faultOf } from "./storage-faults";

export function sqliteFile(dataDir: string): string {
  return join(resolve(dataDir), "doorward.db");
}

/** For commands that would hide a mistaken folder if they made an empty database in it. */
export function existingSqliteFile(dataDir: string): string {
  const file = sqliteFile(dataDir);
  if (!existsSync(file)) throw new InputError("DOORWARD_DATA_DIR", `there is no database at ${file}`);
  return file;
}

export async function openMigrated(dataDir: string): Promise<Database.Database> {
  const file = sqliteFile(dataDir);
  try {
    makeFolder(dirname(file));
    accessSync(dataDir, constants.W_OK);
    if (existsSync(file)) accessSync(file, constants.W_OK);
    else createFile(file);
  } catch (error) {
    if (error instanceof UnavailableError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    throw new UnavailableError(
      `Cannot write to the data folder ${resolve(dataDir)} (${code}). Set DOORWARD_DATA_DIR.`,
    );
  }
  requireWholeFile(file);
  const connection = connect(file);
  try {
    await retryWhileBusy(() => migrate(connection), performance.now() + WRITE_WAIT_MS);
    return connection;
  } catch (error) {
    connection.close();
    if (!(error instanceof Database.SqliteError)) throw error;
    if (faultOf(error)?.part === "damage") throw damaged(file, error.message);
    throw new UnavailableError(`Cannot open the database ${file}: ${error.message}.`, { cause: error });
  }
}

/** It appears with its first page written, so a file that is empty has lost its contents. */
function createFile(file: string): void {
  const fresh = `${file}.${randomUUID()}.new`;
  try {
    // The file holds password hashes and the secret, so only its owner may read it.
    writeFileSync(fresh, "", { mode: 0o600 });
    connect(fresh).exec("PRAGMA journal_mode = WAL").close();
    try {
      linkSync(fresh, file);
    } catch {
      // Another command made it meanwhile, or this file system has no links.
      if (!existsSync(file)) renameSync(fresh, file);
    }
  } finally {
    rmSync(fresh, { force: true });
  }
}

function connect(file: string): Database.Database {
  try {
    return new Database(file, { timeout: 5000 });
  } catch (error) {
    if (!messageOf(error).includes("Could not locate the bindings file")) throw error;
    throw new UnavailableError(
      "SQLite is not built, because npm did not run its install script. " +
        "Run: npm pkg set allowScripts.better-sqlite3=true --json && npm rebuild better-sqlite3",
    );
  }
}

/** Step by step, since a recursive `mkdirSync` never returns where a parent is there and still gives ENOENT. */
function makeFolder(folder: string): void {
  if (existsSync(folder) || folder === dirname(folder)) return;
  makeFolder(dirname(folder));
  try {
    mkdirSync(folder, 0o700);
  } catch (error) {
    // Another command may have made it meanwhile.
    if (!existsSync(folder)) throw error;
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
export async function retryWhileBusy<T>(job: () => T | Promise<T>, until: number): Promise<T> {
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
