import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { Redis } from "ioredis";
import pg from "pg";
import peer, { type RateLimiterAbstract } from "rate-limiter-flexible";
import type { Environment } from "@/lib/config/settings";
import { openCore } from "@/lib/server/open-core";
import { openMirrors } from "@/lib/server/open-mirrors";
import { storesSlot } from "@/lib/spam/attempts/stores";
import { castSpamReport } from "@/lib/spam/cast-spam-report";
import { readCast } from "@/lib/spam/events/read-input";
import { systemAuth } from "@/policies";
import { initdb, startPostgres } from "@/tests/support/postgres";
import { scratchFolder } from "@/tests/support/processes";
import { redisServer, startRedis } from "@/tests/support/redis";
import { nthAddress } from "./data";
import {
  afterwards,
  alternate,
  figure,
  millisecondsOf,
  printRatio,
  rateOf,
  type Row,
  type Side,
} from "./measure";

const LIMIT = 10;
const LIMITS = { points: LIMIT, duration: 60 };

interface Store {
  /** The peer's set-up, in words. */
  peer: string;
  lacks?: string | undefined;
  goal: number;
  inFlight: number;
  addresses: number;
  open: (folder: string) => Promise<{ env: Environment; limiter: RateLimiterAbstract }>;
}

function whenReady(
  create: (done: (error?: Error) => void) => RateLimiterAbstract,
): Promise<RateLimiterAbstract> {
  return new Promise((resolve, reject) => {
    const limiter = create((error) => (error ? reject(error) : resolve(limiter)));
  });
}

const STORES: Record<string, Store> = {
  memory: {
    peer: "RateLimiterMemory",
    goal: 1.5,
    inFlight: 1,
    addresses: 10_000,
    open: () =>
      Promise.resolve({
        env: { DOORWARD_ATTEMPT_STORE: "memory" },
        limiter: new peer.RateLimiterMemory(LIMITS),
      }),
  },
  sqlite: {
    peer: "RateLimiterSQLite on better-sqlite3, also with WAL and synchronous=NORMAL",
    goal: 2,
    inFlight: 64,
    addresses: 1000,
    async open(folder) {
      const storeClient = new Database(join(folder, "peer.db"));
      storeClient.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
      afterwards(() => storeClient.close());
      const options = { ...LIMITS, storeClient, storeType: "better-sqlite3", tableName: "peer" };
      return { env: {}, limiter: await whenReady((done) => new peer.RateLimiterSQLite(options, done)) };
    },
  },
  postgres: {
    peer: "RateLimiterPostgres, also with a pool of 10 and synchronous_commit=off",
    lacks: initdb ? undefined : "PostgreSQL",
    goal: 1,
    inFlight: 64,
    addresses: 1000,
    async open() {
      const server = await startPostgres({ durable: true });
      afterwards(() => server.remove());
      const storeClient = new pg.Pool({ connectionString: server.url, options: "-c synchronous_commit=off" });
      afterwards(() => storeClient.on("error", () => undefined).end());
      const limiter = await whenReady(
        (done) => new peer.RateLimiterPostgres({ ...LIMITS, storeClient }, done),
      );
      return { env: { DOORWARD_DATABASE_URL: server.url }, limiter };
    },
  },
  redis: {
    peer: "RateLimiterRedis on ioredis with auto-pipelining",
    lacks: redisServer ? undefined : "Redis",
    goal: 1,
    inFlight: 64,
    addresses: 3000,
    async open() {
      const server = await startRedis();
      afterwards(server.stop);
      const storeClient = new Redis(server.url, { enableAutoPipelining: true });
      afterwards(() => storeClient.disconnect());
      const env = { DOORWARD_ATTEMPT_STORE: "redis", DOORWARD_REDIS_URL: server.url };
      return { env, limiter: new peer.RateLimiterRedis({ ...LIMITS, storeClient }) };
    },
  },
};

async function open(store: Store): Promise<RateLimiterAbstract> {
  const folder = scratchFolder();
  afterwards(() => rmSync(folder, { recursive: true }));
  const { env, limiter } = await store.open(folder);
  afterwards(await openCore({ DOORWARD_DATA_DIR: folder, DOORWARD_DEADLINE: "30s", ...env }, {}));
  afterwards(await openMirrors());
  return limiter;
}

/** Each round takes new addresses and goes through them ten times, so every attempt is stored and has one right answer. */
function side<T>(
  { addresses, inFlight }: Store,
  count: (ip: string) => T | Promise<T>,
  remaining: (answer: T) => number,
): Side {
  let used = 0;
  return () => {
    const ips = Array.from({ length: addresses }, () => nthAddress(used++));
    const total = addresses * LIMIT;
    let next = 0;
    let sum = 0;
    const caller = async (): Promise<void> => {
      while (next < total) {
        const answer = await count(ips[next++ % addresses]!);
        sum += remaining(answer);
      }
    };
    return rateOf(total, async () => {
      await Promise.all(Array.from({ length: inFlight }, caller));
      assert.equal(sum, (addresses * LIMIT * (LIMIT - 1)) / 2);
    });
  };
}

const operator = systemAuth("benchmark");
const cast = (ip: string): ReturnType<typeof castSpamReport> => castSpamReport(operator, readCast({ ip }));

async function compare(store: Store, whole: boolean): Promise<void> {
  const limiter = await open(store);
  const { chosen } = storesSlot.get();
  const record = (ip: string): ReturnType<typeof chosen.record> =>
    chosen.record(ip, { limit: LIMIT, windowMs: 60_000, now: Date.now() });
  const ours = whole
    ? side(store, cast, ({ remaining }) => remaining)
    : side(store, record, (held) => LIMIT - held!);
  const theirs = side(
    store,
    (ip) => limiter.consume(ip),
    ({ remainingPoints }) => remainingPoints,
  );
  const rates = await alternate(ours, theirs, 9);

  const full = nthAddress(store.addresses * 10 - 1);
  await assert.rejects(limiter.consume(full));
  assert.ok(whole ? (await cast(full)).filed : (await record(full)) === null);
  printRatio("attempts", rates, "/s", { atLeast: whole ? 1 : store.goal });
}

async function storm(): Promise<void> {
  await open(STORES.sqlite!);
  const many = Array.from({ length: 2000 }, (_, n) => nthAddress(n));
  for (let n = 0; n < LIMIT; n++) await Promise.all(many.map(cast));
  const ms = await millisecondsOf(async () =>
    assert.ok((await Promise.all(many.map(cast))).every(({ filed }) => filed)),
  );
  console.log(`  2,000 reports filed and in force after ${figure(ms)} ms`);
  const one = Array.from({ length: 5500 }, () => "203.0.113.7");
  const rate = await rateOf(one.length, async () =>
    assert.equal((await Promise.all(one.map(cast))).filter(({ filed }) => filed).length, 1),
  );
  console.log(`  one address: ${figure(rate)} attempts/s`);
}

const rowsOf = (prefix: string, ours: string, whole: boolean): Row[] =>
  Object.entries(STORES).map(([name, store]) => ({
    name: `${prefix}-${name}`,
    does: `${ours}, ${store.inFlight} in flight; consume() of ${store.peer} (a fixed window)`,
    lacks: store.lacks,
    run: () => compare(store, whole),
  }));

export const countingRows: Row[] = [
  ...rowsOf("count", "the attempt store's record() (a sliding window)", false),
  ...rowsOf("cast", "all of castSpamReport (input, policy, allow rules, store, block list)", true),
  {
    name: "storm",
    does: "on SQLite, 2,000 addresses cross the limit at once; then one address casts 5,500 attempts at once",
    run: storm,
  },
];
