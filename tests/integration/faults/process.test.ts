import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { text as readText } from "node:stream/consumers";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { query } from "../../support/postgres";
import { eventually } from "../../support/processes";
import { apiOf, installationForTest, nthAddress, onPostgres } from "../../support/scenario";

async function openSocket(url: string, start: string) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  await once(socket, "connect");
  socket.write(start);
  return { socket, answer: readText(socket) };
}

const postHead = (path: string, key: string, length: number) =>
  `POST ${path} HTTP/1.1\r\nhost: localhost\r\nauthorization: Bearer ${key}\r\ncontent-type: application/json\r\ncontent-length: ${length}\r\n\r\n`;

test("kill -9 under load loses no acknowledged report", async () => {
  const { start, createKey, cli } = await installationForTest();
  const key = await createKey("admin");
  await cli("watch", "set", "default", "--limit", "1", "--window", "1h");
  const acknowledged: string[] = [];
  let next = 0;

  for (const killAt of [60, 150]) {
    const server = await start();
    const api = apiOf(server, key);
    const load = async (byHand: boolean) => {
      for (;;) {
        const ip = nthAddress(next++);
        const filed = byHand
          ? (await api.block(ip)).status === 201
          : (await api.cast(ip)).status === 200 && (await api.cast(ip)).json.filed;
        expect(filed).toBe(true);
        if (acknowledged.push(ip) === killAt) server.child.kill("SIGKILL");
      }
    };
    const ends = await Promise.allSettled(Array.from({ length: 16 }, (_, n) => load(n % 4 === 0)));
    for (const end of ends)
      expect(end).toMatchObject({ reason: { code: expect.stringMatching(/^E(CONN|PIPE)/) } });
  }

  const api = apiOf(await start(), key);
  const stored = (await api.list("limit=500")).json.data.map(({ ip }) => ip);
  expect(acknowledged.length).toBeGreaterThanOrEqual(150);
  expect(stored).toEqual(expect.arrayContaining(acknowledged));
  for (const ip of acknowledged) expect(await api.gate(ip)).toBe(403);
}, 240_000);

test("SIGTERM refuses new connections, finishes the requests under way and ends with 0", async () => {
  const { start, createKey } = await installationForTest();
  const key = await createKey("admin");
  const server = await start();
  const body = JSON.stringify({ ip: "203.0.113.7" });
  const busy = await openSocket(server.url, postHead("/api/v1/spam-reports", key, body.length));
  const idle = await openSocket(server.url, "GET /api/health HTTP/1.1\r\nhost: localhost\r\n\r\n");
  await server.request("/api/health");

  const stopped = server.stop("SIGTERM");
  await eventually(() => expect(server.request("/api/health")).rejects.toThrow("ECONNREFUSED"));
  busy.socket.write(body);
  expect(await busy.answer).toMatch(/^HTTP\/1.1 201/);
  expect(await idle.answer).toMatch(/^HTTP\/1.1 200/);
  expect(await stopped).toBe(0);
});

test("a log that nobody reads any more is a warning, and stops neither process", async () => {
  const { start, createKey, run } = await installationForTest();
  const key = await createKey("admin");
  const server = await start();
  const dashboard = server.dashboardPid();
  server.child.stdout.destroy();
  server.child.stderr.destroy();

  // The front logs a warning of this event, and the dashboard's process logs its page.
  await server.request("/api/v1/events", { key, json: { events: [{ kind: "ssh", ip: "10.0.0.1" }] } });
  await server.request("/sign-in");
  await eventually(async () =>
    expect((await run(["doctor"])).stdout).toContain("The log cannot be written (EPIPE)"),
  );
  expect(await apiOf(server, key).gate("203.0.113.7")).toBe(204);
  expect(server.dashboardPid()).toBe(dashboard);
  expect(await server.stop("SIGTERM")).toBe(0);
});

if (!onPostgres)
  test("slow and oversized requests are cut off, and hold up nobody", async () => {
    const { start, createKey } = await installationForTest();
    const key = await createKey("admin");
    const server = await start();
    const requests: [number, string][] = [
      [408, ""],
      [408, "GET /api/v1/gate HTTP/1.1\r\nhost: loc"],
      [408, `${postHead("/api/v1/attempts", key, 100)}{`],
      [408, `${postHead("/api/v1/spam-reports", key, 100)}{`],
      [408, `${postHead("/sign-in", key, 100)}{`],
      [413, postHead("/api/v1/attempts", key, 10_000_000)],
      [
        413,
        `POST /appeal HTTP/1.1\r\nhost: localhost\r\ntransfer-encoding: chunked\r\n\r\n11000\r\n${"x".repeat(0x11000)}\r\n`,
      ],
      [431, `GET /api/v1/gate HTTP/1.1\r\nhost: localhost\r\nx-long: ${"x".repeat(4 * 1024 * 1024)}\r\n\r\n`],
    ];
    const sockets = await Promise.all(requests.map(([, start]) => openSocket(server.url, start)));
    expect(await apiOf(server, key).gate("203.0.113.7")).toBe(204);
    // Each resolves only once the server has closed the connection.
    const answers = await Promise.all(sockets.map(({ answer }) => answer));
    expect(answers.map((answer) => Number(answer.split(" ")[1]))).toEqual(requests.map(([status]) => status));
  });

test("a database from a newer release is refused and left untouched", async () => {
  const { settings, run, cli } = await installationForTest();
  await cli("block", "203.0.113.7");
  const file = join(settings.DOORWARD_DATA_DIR, "doorward.db");
  const url = settings.DOORWARD_DATABASE_URL;
  // One of our own migrations is missing too, and must not be run.
  const newer = `UPDATE "_prisma_migrations" SET "migration_name" = '29990101000000_future'
    WHERE "migration_name" = (SELECT max("migration_name") FROM "_prisma_migrations")`;
  if (url) await query(url, newer);
  else new Database(file).exec(newer).close();
  const everyTable = `SELECT query_to_xml(format('TABLE %I', tablename), true, false, '')::text
    FROM pg_tables WHERE schemaname = 'public' ORDER BY tablename`;
  const content = () => (url ? query(url, everyTable) : readFileSync(file, "base64"));

  const before = await content();
  for (const command of ["start --port 0", "unblock 203.0.113.7"]) {
    expect(await run(command.split(" "))).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/newer release.*29990101000000_future/),
    });
  }
  expect(await content()).toEqual(before);
});
