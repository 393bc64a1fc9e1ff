import { describe, expect, test } from "vitest";
import { currentWarnings } from "@/lib/runtime/warnings";
import { storesSlot } from "@/lib/spam/attempts/stores";
import { STORE_SETUPS } from "../../support/attempt-stores";
import { cast, castTimes, isBlocked, openDoorward, reports, watch } from "../../support/in-process";
import { ago, evidenceOf, newAddress, post, times } from "./posting";

describe.each(Object.entries(STORE_SETUPS))("with the %s store", (name, setup) => {
  test("a report's evidence is its last 20 events, oldest first and without a query", async () => {
    await openDoorward(setup());
    const ip = newAddress();
    await watch("web", { limit: 30, window: "1h", on: "access-log" });
    const event = (n: number) => ({
      kind: "access-log",
      ip,
      at: ago(100 - n),
      path: `/${n}?token=secret`,
      line: `GET /${n}?token=secret 404`,
    });
    const events = times(31, event);
    // They arrive out of order, but for the last.
    for (const one of [...events.slice(5, 30), ...events.slice(0, 5)]) await post([one]);
    expect(await post([events[30]])).toEqual({ accepted: 1, counted: 1, filed: 1, rejected: [] });
    const kept = events.map((one, n) => ({ ...one, path: `/${n}`, line: `GET /${n} 404` }));
    expect(await evidenceOf(ip)).toEqual(kept.slice(11));
  });

  test.each([19, 20, 21])("the evidence is whole and in order at a limit of %i", async (limit) => {
    await openDoorward(setup());
    const [ip, at] = [newAddress(), ago(5)];
    await watch("ssh", { limit, window: "1h", on: "ssh" });
    const events = times(limit + 1, (n) => ({ kind: "ssh", ip, at, user: `u${n}` }));
    for (const one of events) await post([one]);
    expect(await evidenceOf(ip)).toEqual(events.slice(-20));
  });

  test("bare attempts are evidence too, in their place among those with fields", async () => {
    await openDoorward(setup());
    const ip = newAddress();
    await watch("default", { limit: 3, window: "1h" });
    await cast(ip, { at: ago(30) });
    await cast(ip, { at: ago(20), user: "ann", meta: { secret: 1 } });
    await castTimes(2, ip);
    const bare = { kind: "cast", ip, at: expect.any(String) };
    expect(await evidenceOf(ip)).toEqual([bare, { ...bare, user: "ann" }, bare, bare]);
  });

  test("a flood in one batch crosses once for each full window, and the rest stays counted", async () => {
    await openDoorward(setup());
    const ip = newAddress();
    await watch("ssh", { limit: 5, window: "1h", on: "ssh" });
    const answer = await post(times(999, (n) => ({ kind: "ssh", ip, user: `u${n}` })));
    expect(answer).toEqual({ accepted: 999, counted: 999, filed: 1, rejected: [] });
    expect(await reports()).toMatchObject([{ ip, counter: 166 }]);
    expect((await evidenceOf(ip))!.map(({ user }) => user)).toEqual(["u0", "u1", "u2", "u3", "u4", "u5"]);
    await post(times(3, () => ({ kind: "ssh", ip })));
    expect(await reports()).toMatchObject([{ counter: 167 }]);
  });

  test("with limit 0 the first match files the report", async () => {
    await openDoorward(setup());
    const ip = newAddress();
    await watch("secrets", { preset: "secrets" });
    const event = { kind: "gate", ip, path: "/.env" };
    expect(await post([{ ...event, path: "/" }, event, event])).toMatchObject({ counted: 2, filed: 1 });
    expect(await reports()).toMatchObject([{ ip, counter: 2 }]);
    expect(await evidenceOf(ip)).toEqual([{ ...event, at: expect.any(String) }]);
  });

  test("an attempt leaves the window by its own time", async () => {
    await openDoorward(setup());
    const store = storesSlot.get().chosen;
    const [key, now] = [newAddress(), Date.now()];
    const window = { limit: 5, windowMs: 60_000, now };
    await store.record(key, { ...window, at: now - 50_000 });
    await store.record(key, { ...window, at: now - 55_000 });
    expect(await store.record(key, { ...window, now: now + 6000 })).toBe(2);
  });

  if (name !== "custom") {
    test("with distinct, each value counts once per window", async () => {
      await openDoorward(setup());
      const ip = newAddress();
      await watch("probe", { limit: 3, window: "1h", on: "access-log", distinct: "path" });
      const visit = (...paths: (string | undefined)[]) =>
        post(paths.map((path) => ({ kind: "access-log", ip, path })));
      await visit("/a", "/a", "/A/?x", "/b", undefined, "/c", "/a");
      await visit("/b", "/%61");
      expect(await isBlocked(ip)).toBe(false);
      expect(await visit("/c", "/d")).toMatchObject({ filed: 1 });
      expect((await evidenceOf(ip))!.map(({ path }) => path)).toEqual(["/a", "/b", "/c", "/d"]);
      expect(await reports()).toMatchObject([{ reason: "More than 3 different paths in 1h" }]);
    });

    test("a value counts again once it has left the window", async () => {
      await openDoorward(setup());
      const [key, now] = [newAddress(), Date.now()];
      const answers = [];
      for (const [value, ms] of [
        ["a", 0],
        ["b", 1],
        ["a", 60_000],
        ["a", 60_001],
        ["c", 60_001],
      ] as const)
        answers.push(
          await storesSlot.get().chosen.record(key, { limit: 2, windowMs: 60_000, now: now + ms, value }),
        );
      expect(answers).toEqual([1, 2, 2, 2, null]);
    });

    test("a high limit is crossed by exactly the attempt past it", async () => {
      await openDoorward(setup());
      const ip = newAddress();
      await watch("flood", { limit: 2000, window: "1h", on: "gate" });
      for (const start of [0, 1000])
        await post(times(1000, (n) => ({ kind: "gate", ip, path: `/${start + n}` })));
      expect(await isBlocked(ip)).toBe(false);
      await post([{ kind: "gate", ip, path: "/2000" }]);
      expect((await evidenceOf(ip))!.map(({ path }) => path)).toEqual(
        times(20, (n) => `/${1981 + n}` as never),
      );
    });
  }
});

test("a store that cannot count distinct values says so, and is not guessed around", async () => {
  const { attemptStore } = STORE_SETUPS.custom().config;
  const config = { attemptStore: Object.assign(attemptStore, { distinct: true }) };
  await openDoorward({ config });
  await watch("probe", { limit: 1, window: "1h", on: "gate", distinct: "path" });
  config.attemptStore.distinct = false;
  Object.assign(storesSlot.get().chosen, { distinct: false });

  await expect(watch("other", { preset: "probing" })).rejects.toThrow(/distinct: needs an attemptStore/);
  await expect(cast("192.0.2.1", { watch: "probe", path: "/a" })).rejects.toThrow(/cannot do/);
  expect(await post(times(3, () => ({ kind: "gate", ip: "192.0.2.1", path: "/a" })))).toMatchObject({
    counted: 0,
  });
  expect(currentWarnings().map(({ part }) => part)).toContain("watch default probe");
});
