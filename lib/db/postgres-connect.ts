import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { isDoorwardError, messageOf, UnavailableError } from "@/lib/errors";
import { withDeadline } from "@/lib/errors/deadline";
import { logSlot } from "@/lib/runtime/log";
import { chooseSchema } from "./postgres-schema";
import { readPostgresUrl } from "./postgres-url";

export const START_WAIT_MS = 60_000;
const SAID_AFTER_MS = 3000;
/** The server is starting, or recovering from a crash. */
const CANNOT_CONNECT_NOW = "57P03";
const NO_TLS = "The server does not support SSL connections";

/** What the first connection found out, for all that follow. */
export interface Target {
  config: pg.ClientConfig;
  schema: string;
  /** How long it took to connect. */
  connectMs: number;
}

/** Runs `work` on a connection of its own. A transaction that it leaves open is rolled back. */
export async function withConnection<T>(
  url: string,
  work: (connection: pg.Client, target: Target) => Promise<T>,
): Promise<T> {
  let connection: pg.Client | undefined;
  try {
    const { ways, schema: asked } = readPostgresUrl(url);
    const { client, config, connectMs } = await sayingSo(connectOnceUp(ways), "to accept a connection");
    connection = client;
    const { schema, searchPath } = await patiently(chooseSchema(client, asked), "to answer");
    // Only where it is needed, since a pooler may refuse the parameter.
    const pinned =
      searchPath && `${config.options ?? ""} -c search_path=${searchPath.replace(/[\\\s]/g, "\\$&")}`;
    return await work(client, {
      config: { ...config, options: pinned ?? config.options },
      schema,
      connectMs,
    });
  } catch (error) {
    if (isDoorwardError(error)) throw error;
    const cause = messageOf(error) || (error as NodeJS.ErrnoException).code;
    throw new UnavailableError(`Cannot open the database at DOORWARD_DATABASE_URL: ${cause}.`, {
      cause: error,
    });
  } finally {
    await connection?.end();
  }
}

/** A step of the start that may be slow, as when a hosted database wakes up. */
export function patiently<T>(step: Promise<T>, forWhat: string): Promise<T> {
  return sayingSo(withDeadline(step, START_WAIT_MS, "The database"), forWhat);
}

export function sayingSo<T>(step: Promise<T>, forWhat: string): Promise<T> {
  const timer = setTimeout(() => {
    const [log, line] = [logSlot.peek(), `Waiting for PostgreSQL ${forWhat}.`];
    if (log?.isLevelEnabled("warn")) log.warn(line);
    else process.stderr.write(`${line}\n`);
  }, SAID_AFTER_MS);
  return step.finally(() => clearTimeout(timer));
}

type Connected = Omit<Target, "schema"> & { client: pg.Client };

async function connectOnceUp(ways: pg.ClientConfig[]): Promise<Connected> {
  const until = performance.now() + START_WAIT_MS;
  for (;;) {
    try {
      return await connectAnyWay(ways, until);
    } catch (error) {
      if ((error as pg.DatabaseError).code !== CANNOT_CONNECT_NOW || performance.now() > until) throw error;
      await sleep(250);
    }
  }
}

async function connectAnyWay([config, ...others]: pg.ClientConfig[], until: number): Promise<Connected> {
  const started = performance.now();
  const client = new pg.Client({ ...config, connectionTimeoutMillis: Math.max(1000, until - started) });
  try {
    await client.on("error", () => undefined).connect();
    return { client, config: config!, connectMs: performance.now() - started };
  } catch (error) {
    void client.end();
    // Only a failed handshake or pg_hba.conf's refusal (28000) can turn out otherwise with or without TLS.
    const final = error instanceof pg.DatabaseError ? error.code !== "28000" : "syscall" in (error as Error);
    if (final || others.length === 0 || performance.now() > until) throw error;
    return connectAnyWay(others, until).catch((other: unknown) => {
      throw messageOf(other) === NO_TLS ? error : other;
    });
  }
}
