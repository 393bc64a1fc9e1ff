import { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { isDoorwardError } from "@/lib/errors";
import { withDeadline } from "@/lib/errors/deadline";
import { WRITE_WAIT_MS } from "./driver";
import type { Target } from "./postgres-connect";

const PULSE_MS = 250;
const ignore = (): undefined => undefined;

export interface WatchedPool {
  pool: pg.Pool;
  /** Resolves once the server has answered within the deadline. */
  answering: Promise<void>;
  /** Closes the connections that are not in use, so that the next query makes a new one. */
  renew: () => Promise<void>;
  close: () => Promise<void>;
}

/**
 * A pool in which no query outlasts a server that hangs. A time limit on each query could not tell that from a
 * slow query, so one more connection takes the server's pulse. While it gets no answer within the deadline, every
 * connection is cut and no new one is made, which fails all queries at once. This also gets rid of connections
 * that a failover has left pointing nowhere.
 */
export function openPool({ config, connectMs }: Target, deadlineMs: number): WatchedPool {
  // Connecting takes several round trips, so it gets longer before it counts as silence.
  const connectingMs = Math.max(deadlineMs, connectMs) * 2;
  let answered: () => void;
  const answering = new Promise<void>((resolve) => (answered = resolve));
  const sockets = new Set<Socket>();
  let silent = false;
  let closed = false;
  const cut = (socket: Socket): void =>
    void socket.destroy(new Error(`The database did not answer within ${deadlineMs} ms.`));

  const pool = new pg.Pool({
    ...config,
    connectionTimeoutMillis: Math.max(connectingMs, 5000),
    // Later than the server's own limit inside a transaction, which leaves the connection in a known state.
    query_timeout: WRITE_WAIT_MS + 5000,
    keepAlive: true,
    stream() {
      const socket = new Socket();
      sockets.add(socket.once("close", () => sockets.delete(socket)));
      if (silent) process.nextTick(cut, socket);
      return socket;
    },
  });
  // A lost connection also fails the query that uses it. Unheard, the event would end the process.
  pool.on("error", ignore).on("connect", (connection) => connection.on("error", ignore));

  let line: Socket | undefined;
  async function takePulse(): Promise<void> {
    while (!closed) {
      const stream = (line = new Socket());
      const connection = new pg.Client({ ...config, stream: () => stream }).on("error", ignore);
      try {
        await withDeadline(connection.connect(), connectingMs, "The database");
        while (!closed) {
          await withDeadline(connection.query("SELECT 1"), deadlineMs, "The database");
          silent = false;
          answered();
          await sleep(PULSE_MS, undefined, { ref: false });
        }
      } catch (error) {
        // A refusal is an answer: queries then fail by themselves.
        silent = isDoorwardError(error);
        if (silent) sockets.forEach(cut);
      }
      stream.destroy();
      await sleep(PULSE_MS, undefined, { ref: false });
    }
  }
  void takePulse();

  return {
    pool,
    answering,
    async renew() {
      const idle = Array.from({ length: pool.idleCount }, () => pool.connect());
      await Promise.allSettled(idle.map(async (connection) => (await connection).release(true)));
    },
    async close() {
      await pool.end();
      closed = true;
      line?.destroy();
    },
  };
}
