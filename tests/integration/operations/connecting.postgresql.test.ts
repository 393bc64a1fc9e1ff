import { chownSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import type { Driver } from "@/lib/db/driver";
import { openDatabase } from "@/lib/db/open";
import { readSettings } from "@/lib/config/settings";
import { checkDatabase } from "@/lib/server/doctor/checks";
import { copyDatabase } from "@/lib/server/maintenance";
import { checkHealth } from "@/lib/spam/health";
import { makeCertificate } from "../../support/certificate";
import { block, cast, isBlocked, openDoorward } from "../../support/in-process";
import { createDatabase, query, startPostgres } from "../../support/postgres";
import { eventually, scratchFolder } from "../../support/processes";
import { relayTo } from "../../support/scenario";

let postgres: Awaited<ReturnType<typeof startPostgres>>;
let authority: string;
let stranger: string;

beforeAll(async () => {
  postgres = await startPostgres();
  const { cert, key } = makeCertificate(postgres.folder);
  if (process.getuid?.() === 0) chownSync(key, 65534, 65534);
  [authority, stranger] = [cert, makeCertificate(postgres.folder, "stranger").cert];
  await query(postgres.url, "ALTER SYSTEM SET ssl = on");
  await postgres.stop();
  await postgres.start();
});
afterAll(() => postgres.remove());

async function open(url: string, deadline = "30s") {
  const driver = await openDatabase(
    readSettings({ DOORWARD_DATABASE_URL: url, DOORWARD_DEADLINE: deadline }),
  );
  onTestFinished(() => driver.close());
  return driver;
}
const one = async ({ reader }: Driver, sql: string) =>
  Object.values((await reader.$queryRawUnsafe<object[]>(sql))[0]!)[0];
const isEncrypted = async (url: string) =>
  one(await open(url), "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()");
const schemasIn = async (url: string) =>
  (await query(url, "SELECT DISTINCT schemaname AS s FROM pg_stat_user_tables ORDER BY 1")).map(({ s }) => s);
const emptyDatabase = () => createDatabase(postgres.url);
const nameOf = (url: string) => new URL(url).pathname.slice(1);

test.for([
  ["", "127.0.0.1", true],
  ["sslmode=disable", "127.0.0.1", false],
  ["sslmode=allow", "127.0.0.1", false],
  ["sslmode=prefer", "127.0.0.1", true],
  ["sslmode=require", "127.0.0.1", true],
  ["sslmode=require&sslrootcert=STRANGER", "127.0.0.1", /certificate/],
  ["sslmode=verify-ca&sslrootcert=AUTHORITY", "127.0.0.1", true],
  ["sslmode=verify-ca&sslrootcert=STRANGER", "127.0.0.1", /certificate/],
  ["sslmode=verify-full&sslrootcert=AUTHORITY", "localhost", true],
  ["sslmode=verify-full&sslrootcert=AUTHORITY", "127.0.0.1", /does not match/],
  ["sslmode=verify-full", "localhost", /certificate/],
  ["sslmode=requier", "localhost", /sslmode must be/],
] as const)("?%s at %s gives %s", async ([parameters, host, expected]) => {
  const given = parameters.replace("AUTHORITY", authority).replace("STRANGER", stranger);
  const asking = isEncrypted(`${postgres.url.replace("127.0.0.1", host)}?${given}`);
  if (expected instanceof RegExp) await expect(asking).rejects.toThrow(expected);
  else expect(await asking).toBe(expected);
});

test("doctor says that require checks no certificate", async () => {
  await openDoorward({ env: { DOORWARD_DATABASE_URL: `${await emptyDatabase()}?sslmode=require` } });
  expect(await checkDatabase()).toEqual({ status: "warn", message: expect.stringContaining("verify-full") });
});

test("a server without TLS serves prefer, and not require", async () => {
  const url = await createDatabase(process.env.TEST_POSTGRES_URL!);
  expect(await isEncrypted(`${url}?sslmode=prefer`)).toBe(false);
  await expect(open(`${url}?sslmode=require`)).rejects.toThrow("does not support SSL");
});

test("a socket URL works in each of libpq's spellings", async () => {
  const { port } = new URL(postgres.url);
  for (const url of [
    `postgresql://postgres@/postgres?host=${postgres.folder}&port=${port}&sslmode=require`,
    `postgresql:///postgres?host=${postgres.folder}&port=${port}&user=postgres`,
    `postgresql://postgres@${encodeURIComponent(postgres.folder)}:${port}/postgres`,
  ])
    expect(await one(await open(url), "SELECT inet_client_addr() IS NULL")).toBe(true);
});

test.for(["own", "asked"])("everything works in a user's %s schema", async (kind) => {
  const url = await emptyDatabase();
  await query(url, `CREATE ROLE ${kind} LOGIN; GRANT CREATE ON DATABASE ${nameOf(url)} TO ${kind}`);
  if (kind === "own") await query(url, "CREATE SCHEMA AUTHORIZATION own");
  const theirs = url.replace("postgres@", `${kind}@`) + (kind === "own" ? "" : "?schema=Door%20ward");

  const dataDir = scratchFolder();
  onTestFinished(() => rmSync(dataDir, { recursive: true }));
  const sqlite = await openDatabase({ dataDir: join(dataDir, "data"), deadline: 30_000 });
  await sqlite.write((tx) => tx.setting.create({ data: { name: "copied", value: "yes" } }));
  await sqlite.close();
  const env = { DOORWARD_DATABASE_URL: theirs };
  await copyDatabase(readSettings({ ...env, DOORWARD_DATA_DIR: join(dataDir, "data") }), () => undefined);

  await openDoorward({ env });
  await block("203.0.113.7");
  expect([await isBlocked("203.0.113.7"), (await cast("203.0.113.8")).remaining]).toEqual([true, 9]);
  expect(await one(await open(theirs), `SELECT value FROM "Setting" WHERE name = 'copied'`)).toBe("yes");
  expect(await schemasIn(url)).toEqual([kind === "own" ? "own" : "Door ward"]);
});

test("installations in two schemas share no write lock", async () => {
  const url = await emptyDatabase();
  const [first, second] = [await open(`${url}?schema=a`), await open(`${url}?schema=b`)];
  await first.write(() => second.write((tx) => tx.setting.create({ data: { name: "in b", value: "" } })));
  expect([await first.reader.setting.count(), await second.reader.setting.count()]).toEqual([0, 1]);
});

test("tables that 0.1.0 put in public despite ?schema= are not left behind in silence", async () => {
  const url = await emptyDatabase();
  await open(url);
  await query(url, "DELETE FROM _prisma_migrations WHERE migration_name NOT LIKE '%\\_init'");
  await expect(open(`${url}?schema=other`)).rejects.toThrow("Remove ?schema=");
});

test.for(["repeatable read", "serializable"])("counting and writing are exact under %s", async (level) => {
  const url = await emptyDatabase();
  await query(url, `ALTER DATABASE ${nameOf(url)} SET default_transaction_isolation = '${level}'`);
  const drivers = await Promise.all([open(url), open(url), open(url)]);
  const tenTimes = drivers.flatMap((driver) => Array.from({ length: 10 }, () => driver));
  const attempt = { key: "one", limit: 5, windowMs: 60_000, now: Date.now() };
  const held = await Promise.all(tenTimes.map((driver) => driver.recordAttempts([attempt])));
  expect(held.flat().filter(Boolean).sort()).toEqual([1, 2, 3, 4, 5]);
  await Promise.all(
    tenTimes.map((driver) =>
      driver.write(async (tx) =>
        tx.setting.create({ data: { name: `${await tx.setting.count()}`, value: "" } }),
      ),
    ),
  );
});

test("a start waits for a slow server, and says so", async () => {
  const relay = await relayTo(await emptyDatabase());
  const said = vi.spyOn(process.stderr, "write");
  onTestFinished(() => said.mockRestore());
  relay.hang();
  const opening = open(relay.url, "2s");
  await eventually(() => expect(said.mock.calls.join()).toContain("Waiting for PostgreSQL"), 12_000);
  relay.resume();
  expect(await (await opening).reader.setting.count()).toBe(0);
});

test("a start waits for a server that is still recovering", async () => {
  const standby = await startPostgres();
  onTestFinished(() => standby.remove());
  await query(standby.url, "ALTER SYSTEM SET hot_standby = off");
  await standby.stop();
  writeFileSync(join(standby.folder, "standby.signal"), "");
  const started = standby.start();
  await eventually(() => expect(query(standby.url, "SELECT 1")).rejects.toMatchObject({ code: "57P03" }));
  const opening = open(standby.url);
  const said = vi.spyOn(process.stderr, "write");
  onTestFinished(() => said.mockRestore());
  await eventually(() => expect(said.mock.calls.join()).toContain("Waiting for PostgreSQL"));
  // What `pg_ctl promote` does.
  writeFileSync(join(standby.folder, "promote"), "");
  process.kill(parseInt(readFileSync(join(standby.folder, "postmaster.pid"), "utf8")), "SIGUSR1");
  await started;
  expect(await (await opening).reader.setting.count()).toBe(0);
});

test("read-only, health names the cause while blocks hold, and it recovers on new connections", async () => {
  const url = await emptyDatabase();
  await openDoorward({ env: { DOORWARD_DATABASE_URL: url, DOORWARD_ATTEMPT_STORE: "memory" } });
  await block("203.0.113.7");
  const admin = new pg.Client(postgres.url);
  await admin.connect();
  onTestFinished(() => admin.end());
  await admin.query(`ALTER DATABASE ${nameOf(url)} SET default_transaction_read_only = on`);
  await admin.query(
    `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${nameOf(url)}'`,
  );

  const readOnly = { part: "storage", message: expect.stringContaining("read-only") };
  await eventually(async () => expect((await checkHealth()).problems).toContainEqual(readOnly), 10_000);
  expect(await isBlocked("203.0.113.7")).toBe(true);
  await admin.query(`ALTER DATABASE ${nameOf(url)} RESET default_transaction_read_only`);
  await eventually(async () => expect((await checkHealth()).problems).toEqual([]));
  await block("203.0.113.8");
});
