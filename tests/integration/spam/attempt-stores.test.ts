import { randomUUID } from "node:crypto";
import { describe, expect, test } from "vitest";
import { db } from "@/lib/db";
import { MemoryAttemptStore } from "@/lib/spam/attempts/memory-store";
import { storesSlot } from "@/lib/spam/attempts/stores";
import { STORE_SETUPS } from "../../support/attempt-stores";
import { castTimes, openDoorward } from "../../support/in-process";

const NOW = Date.now();
const at = (ms: number, limit = 3) => ({ limit, windowMs: 60_000, now: NOW + ms });

describe.each(Object.entries(STORE_SETUPS))("the %s store", (_, setup) => {
  async function open() {
    await openDoorward(setup());
    return { store: storesSlot.get().chosen, key: randomUUID() };
  }

  test("records until the window is full, and then leaves it as it is", async () => {
    const { store, key } = await open();
    const answers = [];
    for (const ms of [0, 0, 1, 2, 3]) answers.push(await store.record(key, at(ms)));
    expect(answers).toEqual([1, 2, 3, null, null]);
    expect(await store.record(`${key}x`, at(3))).toBe(1);
    expect(await store.drain(key, at(4))).toEqual([NOW, NOW, NOW + 1]);
    expect(await store.record(key, at(5))).toBe(1);
  });

  test("slides, and counts an attempt that is exactly one window old", async () => {
    const { store, key } = await open();
    for (const ms of [0, 10_000, 20_000]) await store.record(key, at(ms));
    expect(await store.record(key, at(60_000))).toBeNull();
    expect(await store.record(key, at(60_001))).toBe(3);
    expect(await store.record(key, at(80_001))).toBe(2);
  });

  test("drains only a full window, and only once", async () => {
    const { store, key } = await open();
    await store.record(key, at(0, 2));
    expect(await store.drain(key, at(1, 2))).toBeNull();
    expect(await store.record(key, at(2, 2))).toBe(2);
    const drained = await Promise.all([1, 2, 3].map(async () => store.drain(key, at(3, 2))));
    expect(drained.filter(Boolean)).toEqual([[NOW, NOW + 2]]);
  });

  test("gives each place in the window to one of many attempts at once", async () => {
    const { store, key } = await open();
    const answers = await Promise.all(Array.from({ length: 700 }, async () => store.record(key, at(0, 600))));
    expect(new Set(answers.filter(Boolean)).size).toBe(600);
    expect(answers.filter((held) => held === null)).toHaveLength(100);
  });

  test("forgets a key, and prunes nothing that is still in its window", async () => {
    const { store, key } = await open();
    await store.record(key, at(0));
    await store.prune?.(NOW + 60_000);
    expect(await store.record(key, at(60_000))).toBe(2);
    await store.forget(key);
    expect(await store.record(key, at(60_000))).toBe(1);
  });

  test("files a report", async () => {
    await open();
    const ip = `2001:db8:${randomUUID()
      .slice(0, 9)
      .replace(/(.{4})(.{4})-/, "$1:$2")}::1`;
    expect(await castTimes(11, ip)).toMatchObject({ filed: true });
  });
});

test("after 100,000 one-off addresses and a window, the stores are empty again", async () => {
  await openDoorward();
  const { database } = storesSlot.get();
  const memory = new MemoryAttemptStore();
  const keys = Array.from({ length: 100_000 }, (_, index) => `key ${index}`);
  for (const [index, key] of keys.entries()) memory.record(key, at(index >> 6));
  await Promise.all(keys.map((key, index) => database.record(key, at(index >> 6))));
  expect([memory.size, await db().attempt.count()]).toEqual([100_000, 100_000]);
  memory.prune(NOW + 62_000);
  await database.prune(NOW + 62_000);
  expect([memory.size, await db().attempt.count()]).toEqual([0, 0]);
});

test("a flood of new keys keeps the memory store within its bound, and a busy key keeps its count", () => {
  const store = new MemoryAttemptStore(100);
  for (let index = 1; index <= 10_000; index++) {
    store.record(`flood ${index}`, at(0));
    if (index % 20 === 0) expect(store.record("busy", at(0, 1000))).toBe(index / 20);
    expect(store.size).toBeLessThanOrEqual(100);
  }
});
