import { readdirSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { openDatabase } from "@/lib/db/open";
import { query } from "../../support/postgres";
import { eventually } from "../../support/processes";
import { redisServer, startRedis } from "../../support/redis";
import { apiOf, installationForTest, relayTo } from "../../support/scenario";
import { startSmtp } from "../../support/smtp";

const IP = "203.0.113.7";

async function twoInstances(env = {}) {
  const installation = await installationForTest({ env });
  const servers = await Promise.all([installation.start(), installation.start()]);
  const key = await installation.createKey("admin");
  const [a, b] = [apiOf(servers[0], key), apiOf(servers[1], key)];
  return { ...installation, url: installation.settings.DOORWARD_DATABASE_URL!, a, b };
}

describe("two instances", () => {
  test("migrate once when they start together, and each change reaches both", async () => {
    const { a, b, cli, url } = await twoInstances();
    const applied = await query(url, "SELECT migration_name FROM _prisma_migrations ORDER BY 1");
    expect(applied.map((row) => row.migration_name)).toEqual(
      readdirSync("prisma/migrations/postgresql").filter((name) => /^\d/.test(name)),
    );
    const bothComeTo = (status: number) => Promise.all([a, b].map((api) => api.gateComesTo(status, IP)));

    const { json: report } = await a.block(IP);
    expect(await a.gate(IP)).toBe(403);
    await bothComeTo(403);
    await b.clear(report.id);
    expect(await b.gate(IP)).toBe(204);
    await bothComeTo(204);

    await b.block(IP);
    await bothComeTo(403);
    await cli("allow", IP);
    await bothComeTo(204);

    await cli("watch", "set", "default", "--limit", "77", "--window", "1h");
    // An allowed address is not counted, so `remaining` is the limit.
    for (const api of [a, b])
      await eventually(async () => expect((await api.cast(IP)).json.remaining).toBe(77));

    const database = await openDatabase({ databaseUrl: url, dataDir: "", deadline: 30_000 });
    onTestFinished(() => database.close());
    await database.write(async (tx) => {
      await tx.apiKey.updateMany({ data: { revokedAt: new Date() } });
      await tx.change.create({ data: { topic: "access", subject: "" } });
    });
    await bothComeTo(401);
  });

  test.for(redisServer ? ["database", "redis"] : ["database"])(
    "make one report, counter 4 and one email of 50 attempts at once, in the %s store",
    async (store) => {
      const smtp = await startSmtp();
      onTestFinished(smtp.stop);
      const redis = store === "redis" ? await startRedis() : undefined;
      onTestFinished(async () => void (await redis?.stop()));
      const { a, b, url } = await twoInstances({
        DOORWARD_ATTEMPT_STORE: store,
        DOORWARD_REDIS_URL: redis?.url ?? "",
        DOORWARD_SMTP_URL: smtp.url,
        DOORWARD_ADMIN_EMAILS: "admin@example.com",
      });

      const answers = await Promise.all(Array.from({ length: 50 }, (_, n) => (n % 2 ? a : b).cast(IP)));
      expect(answers.filter(({ status, json }) => status !== 200 || json.degraded)).toEqual([]);
      expect(answers.filter(({ json }) => json.filed)).toHaveLength(1);
      expect((await b.list("status=all")).json.data).toMatchObject([{ ip: IP, counter: 4 }]);
      const outbox = `SELECT "sentAt" IS NOT NULL AS sent FROM "OutboxMail"`;
      await eventually(async () => expect(await query(url, outbox)).toEqual([{ sent: true }]));
      expect(smtp.messages).toHaveLength(1);
    },
  );

  test("forget a cleared address's attempts, also where each counts in its own memory", async () => {
    const { a, b } = await twoInstances({ DOORWARD_ATTEMPT_STORE: "memory" });
    for (let n = 0; n < 5; n++) await a.cast(IP);
    const { json: report } = await b.block(IP);
    await a.gateComesTo(403, IP);
    await b.clear(report.id);
    await a.gateComesTo(204, IP);
    await a.recovers();
    expect((await a.cast(IP)).json.remaining).toBe(9);
  });

  test("catch up after one has lost its connection, also when the changes it missed are pruned", async () => {
    const { settings, start, createKey } = await installationForTest();
    const url = settings.DOORWARD_DATABASE_URL!;
    const key = await createKey("admin");
    const relay = await relayTo(url);
    const servers = await Promise.all([
      start(),
      start({ env: { DOORWARD_DATABASE_URL: relay.url, DOORWARD_DEADLINE: "2s" } }),
    ]);
    const [a, cutOff] = [apiOf(servers[0], key), apiOf(servers[1], key)];

    for (const [ip, pruned] of [
      ["192.0.2.1", false],
      ["192.0.2.2", true],
    ] as const) {
      const { json: report } = await a.block(IP);
      await cutOff.gateComesTo(403, IP);
      relay.hang();
      await cutOff.complainsOf("database");
      await a.block(ip);
      await a.clear(report.id);
      if (pruned) await query(url, `DELETE FROM "Change" WHERE id < (SELECT max(id) FROM "Change")`);
      expect([await cutOff.gate(IP), await cutOff.gate(ip)]).toEqual([403, 204]);
      relay.resume();
      await cutOff.gateComesTo(403, ip);
      await cutOff.gateComesTo(204, IP);
      await cutOff.recovers();
    }
  });
});
