import { join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, onTestFinished, test } from "vitest";
import { signInOverHttp } from "../../support/http";
import { PASSWORD } from "../../support/installation";
import { startPostgres } from "../../support/postgres";
import { eventually } from "../../support/processes";
import { redisServer, startRedis } from "../../support/redis";
import { apiOf, installationForTest, nthAddress, onPostgres, relayTo } from "../../support/scenario";

const BLOCKED = "203.0.113.7";
const FREE = "203.0.113.8";

/** One instance that fails open and one that fails closed, with an address already blocked. */
async function openAndClosed(env = {}) {
  const installation = await installationForTest({ env });
  const key = await installation.createKey("admin");
  await installation.cli("block", BLOCKED);
  const servers = await Promise.all(
    ["open", "closed"].map((mode) =>
      installation.start({ env: { DOORWARD_ON_FAILURE: mode, DOORWARD_DEADLINE: "2s" } }),
    ),
  );
  const [open, closed] = [apiOf(servers[0]!, key), apiOf(servers[1]!, key)];
  let round = 0;
  // Loading a route's code can take longer than this deadline, and the dashboard would be taken for hung.
  await eventually(async () => expect((await open.list()).status).toBe(200), 60_000);

  async function expectOutageOf(part: string) {
    const [uncounted, blocked, refused, ...gates] = await Promise.all([
      open.cast(FREE),
      open.cast(BLOCKED),
      closed.cast(FREE),
      ...[open, closed].flatMap((api) => [
        api.gate(BLOCKED),
        api.gate(BLOCKED, "default"),
        api.gate(FREE),
        api.gate(FREE, "default"),
      ]),
    ]);
    expect(uncounted).toMatchObject({ status: 200, json: { blocked: false, filed: false, degraded: true } });
    expect(blocked.json).toMatchObject({ blocked: true, degraded: true });
    expect(refused).toMatchObject({ status: 503, json: { error: "unavailable" } });
    expect(gates).toEqual([403, 403, 204, 204, 403, 403, 204, 403]);
    await open.complainsOf(part);
    expect(await open.metrics()).toContain(`doorward_problem{part="${part}"} 1`);
  }

  async function expectRecovery() {
    for (const api of [open, closed]) {
      await api.recovers();
      await eventually(async () =>
        expect((await api.cast(nthAddress(round++))).json).toEqual({
          blocked: false,
          filed: false,
          remaining: 9,
        }),
      );
    }
    const ip = nthAddress(round++);
    await eventually(async () => expect((await open.cast(ip)).json.blocked).toBe(true));
    await closed.gateComesTo(403, ip);
  }
  return { ...installation, server: servers[0]!, open, expectOutageOf, expectRecovery };
}

if (onPostgres)
  describe("with PostgreSQL", () => {
    test("stopped or hanging, blocks hold, everyone gets an answer, and it recovers by itself", async () => {
      const postgres = await startPostgres();
      onTestFinished(() => postgres.remove());
      const relay = await relayTo(postgres.url);
      const { server, open, createUser, expectOutageOf, expectRecovery } = await openAndClosed({
        DOORWARD_DATABASE_URL: relay.url,
      });
      await createUser("admin@example.com", "admin");
      const { cookie } = await eventually(() => signInOverHttp(server.url, "admin@example.com", PASSWORD));
      const page = () => server.request("/spam-reports", { headers: { cookie: cookie! } });

      for (const [begin, end] of [
        [relay.hang, relay.resume],
        [postgres.stop, postgres.start],
      ] as const) {
        expect((await page()).status).toBe(200);
        await begin();
        // More of them than the pool has connections.
        const lists = Array.from({ length: 15 }, () => open.list());
        const [shown, ...answers] = await Promise.all([page(), open.block("192.0.2.1"), ...lists]);
        for (const answer of answers)
          expect(answer).toMatchObject({ status: 503, json: { error: "unavailable" } });
        expect([500, 503]).toContain(shown.status);
        await expectOutageOf("database");
        expect(await page()).toMatchObject({
          status: 503,
          text: expect.stringContaining("The database does not answer"),
        });
        await end();
        await expectRecovery();
      }
      expect((await page()).status).toBe(200);
    }, 240_000);

    test("hanging, SIGTERM still ends the process", async () => {
      const { settings, start, createKey } = await installationForTest();
      const relay = await relayTo(settings.DOORWARD_DATABASE_URL);
      const key = await createKey("client");
      const server = await start({ env: { DOORWARD_DATABASE_URL: relay.url, DOORWARD_DEADLINE: "2s" } });
      relay.hang();
      await apiOf(server, key).complainsOf("database");
      expect(await server.stop("SIGTERM")).toBe(0);
    });
  });

if (!onPostgres)
  describe("with SQLite", () => {
    test("locked by another program, blocks hold, reading goes on, and it recovers by itself", async () => {
      const { settings, open, expectOutageOf, expectRecovery } = await openAndClosed();
      const intruder = new Database(join(settings.DOORWARD_DATA_DIR, "doorward.db"));
      onTestFinished(() => void intruder.close());
      intruder.exec("BEGIN EXCLUSIVE");
      const writing = open.block("192.0.2.1");
      await expectOutageOf("attempts");
      expect((await open.list()).json.data).toHaveLength(1);
      expect(await writing).toMatchObject({ status: 503, json: { error: "unavailable" } });
      intruder.exec("ROLLBACK");
      await expectRecovery();
    });

    test.runIf(redisServer)(
      "and Redis stopped or hanging, blocks hold, staff see a warning, and it recovers by itself",
      async () => {
        const redis = await startRedis();
        onTestFinished(async () => void (await redis.stop()));
        const { server, open, createUser, expectOutageOf, expectRecovery } = await openAndClosed({
          DOORWARD_ATTEMPT_STORE: "redis",
          DOORWARD_REDIS_URL: redis.url,
        });
        await createUser("admin@example.com", "admin");

        for (const [begin, end] of [
          [() => redis.signal("SIGSTOP"), () => redis.signal("SIGCONT")],
          [redis.stop, redis.start],
        ] as const) {
          await begin();
          await expectOutageOf("attempts");
          const { cookie } = await signInOverHttp(server.url, "admin@example.com", PASSWORD);
          const page = await server.request("/spam-reports", { headers: { cookie: cookie! } });
          expect(page.text).toContain("attempts are not being counted");
          expect((await open.clear((await open.block("192.0.2.1")).json.id)).status).toBe(204);
          expect(await open.gate("192.0.2.1")).toBe(204);
          await end();
          await expectRecovery();
        }
      },
      240_000,
    );
  });
