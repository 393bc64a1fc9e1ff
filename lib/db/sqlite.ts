import { open } from "node:fs/promises";
import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import { type BlockRow, blocksQuery } from "./blocks";
import { type Driver, TRANSACTION_LIMIT_MS, WRITE_WAIT_MS } from "./driver";
import { PrismaClient } from "./generated/sqlite/client";
import { attemptRecorder } from "./sqlite-attempts";
import { openMigrated, retryWhileBusy, sqliteFile } from "./sqlite-file";
import { ReadThreads } from "./sqlite-threads";
import { WriteTurns } from "./write-turns";

/** The tables that grow without bound, and that people search, filter and count. */
const LARGE_TABLES = /`(SpamReport|AuditEvent|Veto)`/;
const TIMES = { timestampFormat: "unixepoch-ms" } as const;

/**
 * A checkpoint inside a commit stops the event loop. A server's dashboard process makes them in between, so this only
 * bounds the log, at 64 MB, and finds little left to copy.
 */
const CHECKPOINT = "wal_autocheckpoint = 16000";

/**
 * Three connections. Prisma runs every query of a client on one connection, so reads have their own, or they
 * would join whichever transaction is open. Attempts have theirs, and do not wait for the disk. Other writes do,
 * by syncing the log as `synchronous = FULL` would, but beside the event loop and after their turn.
 */
export async function openSqlite(dataDir: string): Promise<Driver> {
  const counter = await openMigrated(dataDir);
  const config = { url: `file:${sqliteFile(dataDir)}`, timeout: 1000 } as const;
  // Without `temp_store`, a statement that fires triggers keeps its journal in a file.
  const pragmas = ["synchronous = NORMAL", CHECKPOINT, "busy_timeout = 0", "temp_store = MEMORY"];
  for (const pragma of pragmas) counter.pragma(pragma);
  const reading = new Adapter(config, TIMES);
  const reader = await connect(reading, ["query_only = ON"]);
  const writer = await connect(new Adapter(config, TIMES), pragmas);
  // SQLite holds no lock on this file, so closing it releases none.
  const log = await open(`${sqliteFile(dataDir)}-wal`, "r+");
  let writing = false;
  const recordAll = attemptRecorder(counter);
  const writes = new WriteTurns();
  const inTurn = <T>(job: () => T | Promise<T>): Promise<T> => {
    const until = performance.now() + WRITE_WAIT_MS;
    return writes.run(() => retryWhileBusy(job, until));
  };

  return {
    provider: "sqlite",
    reader,
    writes,
    async write(work) {
      const result = await inTurn(() => {
        writing = true;
        const transaction = writer.$transaction(
          async (tx) => {
            // Prisma's BEGIN takes no lock. This changes no row and takes it before `work` reads anything.
            await tx.$executeRaw`DELETE FROM "Setting" WHERE 0`;
            return work(tx);
          },
          { timeout: TRANSACTION_LIMIT_MS, maxWait: WRITE_WAIT_MS },
        );
        return transaction.finally(() => (writing = false));
      });
      await log.datasync();
      return result;
    },
    checkpoint() {
      // Inside a transaction, its time would be spent holding the write lock.
      if (!writing) counter.pragma("wal_checkpoint(PASSIVE)");
    },
    recordAttempts: (attempts) => inTurn(() => recordAll(attempts)),
    readBlocks(selection) {
      const { text, values } = blocksQuery("sqlite", selection);
      const read = (): BlockRow[] => {
        // A load reads each page once, so there is no use in letting it fill the cache.
        if ("after" in selection) counter.pragma("shrink_memory");
        return counter.prepare(text).raw().all(values) as BlockRow[];
      };
      return retryWhileBusy(read, performance.now() + WRITE_WAIT_MS);
    },
    readInThreads() {
      reading.threads ??= new ReadThreads([{ ...config, readonly: true }, TIMES]);
    },
    close: () =>
      writes.run(async () => {
        await reading.threads?.close();
        await Promise.all([reader.$disconnect(), writer.$disconnect()]);
        await log.close();
        counter.close();
      }),
  };
}

async function connect(adapter: Adapter, pragmas: string[]): Promise<PrismaClient> {
  const client = new PrismaClient({ adapter });
  for (const pragma of pragmas) await client.$queryRawUnsafe(`PRAGMA ${pragma}`);
  return client;
}

class Adapter extends PrismaBetterSqlite3 {
  threads: ReadThreads | undefined;

  override async connect(): ReturnType<PrismaBetterSqlite3["connect"]> {
    const connection = await super.connect();
    const queryRaw = connection.queryRaw.bind(connection);
    connection.queryRaw = (asked) => {
      // Gives Prisma's `contains` the backslash escape that it has on PostgreSQL. See `containsText`.
      const query = { ...asked, sql: asked.sql.replaceAll("|| '%')", "|| '%') ESCAPE '\\'") };
      return this.threads && LARGE_TABLES.test(query.sql) ? this.threads.query(query) : queryRaw(query);
    };
    return connection;
  }
}
