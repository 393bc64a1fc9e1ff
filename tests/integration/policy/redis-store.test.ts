import { randomUUID } from "node:crypto";
import { Redis } from "ioredis";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { createAuthorizer, definePolicy, redisStore, where } from "doorward/policy";

const url = process.env.TEST_REDIS_URL;

describe.skipIf(url === undefined)("the Redis store", () => {
  let clients: Redis[];
  beforeAll(async () => {
    clients = [0, 1].map(() => new Redis(url!, { lazyConnect: true }));
    await Promise.all(clients.map((client) => client.connect()));
  });
  afterAll(() => clients.forEach((client) => client.disconnect()));

  function setUp() {
    const prefix = `test:${randomUUID()}:`;
    const body = vi.fn(({ token }) => where({ token, createdAt: { lt: new Date(10) } }));
    const policy = definePolicy<{ token: string }, "note">("note").rule("show", body, {
      cache: { ttlMs: 600_000 },
    });
    const record = { token: "secret-a", createdAt: new Date(5) };
    const ask = async (client, token) => {
      const store = redisStore(client, { prefix, timeoutMs: 60_000 });
      return (await createAuthorizer([policy], { token }, { store }).decide("note.show", record)).allowed;
    };
    return { prefix, body, ask };
  }

  test("shares an answer between instances, for the same context only", async () => {
    const { body, ask } = setUp();
    expect([await ask(clients[0], "secret-a"), await ask(clients[1], "secret-a")]).toEqual([true, true]);
    expect(body).toHaveBeenCalledOnce();
    expect(await ask(clients[1], "secret-b")).toBe(false);
  });

  test("writes a hashed key that expires", async () => {
    const { prefix, ask } = setUp();
    await ask(clients[0], "secret-a");
    const keys = await clients[0]!.keys(`${prefix}*`);
    expect(keys).toEqual([expect.stringMatching(/:[0-9a-f]{64}$/)]);
    expect(await clients[0]!.pttl(keys[0]!)).toSatisfy((left) => left > 0 && left <= 600_000);
  });

  test("runs the rule when the connection is gone", async () => {
    const { ask } = setUp();
    const closed = new Redis(url!, { lazyConnect: true });
    await closed.connect();
    await closed.quit();
    expect([await ask(closed, "secret-a"), await ask(closed, "secret-b")]).toEqual([true, false]);
  });
});
