import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import type { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";

type Connection = Awaited<ReturnType<PrismaBetterSqlite3["connect"]>>;
type Query = Parameters<Connection["queryRaw"]>[0];
type Rows = Awaited<ReturnType<Connection["queryRaw"]>>;

const MOST_THREADS = 3;

// Source text, so that it runs alike from the bundle and from TypeScript.
const THREAD = `
  const { parentPort, workerData: { adapter, config, options } } = require("node:worker_threads");
  const { PrismaBetterSqlite3 } = require(adapter);
  const opening = new PrismaBetterSqlite3(config, options).connect().then(async (connection) => {
    // 2 MB of cache: a scan would fill a larger one with pages that nobody reads again.
    await connection.executeScript("PRAGMA cache_size = -2000");
    return connection;
  });
  parentPort.on("message", async (query) => {
    const connection = await opening;
    if (query === null) return connection.dispose().then(() => parentPort.close());
    const answer = await connection.queryRaw(query).then(
      (rows) => ({ rows }),
      (error) => ({ failure: error.cause?.originalMessage ?? error.message }),
    );
    parentPort.postMessage(answer);
  });`;

/** Runs reads beside the event loop, which SQLite would otherwise stop for as long as a search takes. */
export class ReadThreads {
  readonly #all = new Set<Worker>();
  readonly #idle: Worker[] = [];
  readonly #waiting: (() => void)[] = [];

  constructor(private readonly settings: ConstructorParameters<typeof PrismaBetterSqlite3>) {}

  async query(query: Query): Promise<Rows> {
    while (this.#idle.length === 0 && this.#all.size >= MOST_THREADS)
      await new Promise<void>((resolve) => this.#waiting.push(resolve));
    const thread = this.#idle.pop() ?? this.#start();
    try {
      thread.postMessage(query);
      const [{ rows, failure }] = (await once(thread, "message")) as [{ rows?: Rows; failure?: string }];
      this.#idle.push(thread);
      if (!rows) throw new Error(failure);
      return rows;
    } finally {
      this.#waiting.shift()?.();
    }
  }

  async close(): Promise<void> {
    for (const thread of this.#all) thread.postMessage(null);
    await Promise.allSettled([...this.#all].map((thread) => once(thread, "exit")));
  }

  #start(): Worker {
    const [config, options] = this.settings;
    const adapter = createRequire(import.meta.url).resolve("@prisma/adapter-better-sqlite3");
    const thread = new Worker(THREAD, { eval: true, execArgv: [], workerData: { adapter, config, options } });
    // A thread that fails has ended. Its query rejects, and the next one starts another.
    this.#all.add(thread.on("error", () => this.#all.delete(thread)));
    return thread;
  }
}
