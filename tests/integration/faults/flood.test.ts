import { connect } from "node:net";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { db } from "@/lib/db";
import { MemoryAttemptStore } from "@/lib/spam/attempts/memory-store";
import { attemptsWaiting, MOST_WAITING, probeStore } from "@/lib/spam/attempts/store-health";
import { cast, isBlocked, openDoorward, reports, watch } from "../../support/in-process";
import { eventually } from "../../support/processes";
import { apiOf, installationForTest, nthAddress, onPostgres } from "../../support/scenario";

/** What docs/deployment.md promises. */
const HEAP_CAP_MB = 192;

if (!onPostgres)
  test("a flood of distinct addresses stays within the memory cap", async () => {
    const { start, createKey, cli } = await installationForTest({
      env: { DOORWARD_ATTEMPT_STORE: "memory" },
    });
    const key = await createKey("admin");
    await cli("watch", "set", "default", "--limit", "10", "--window", "1h");
    // Past this, the process would die. The addresses sent would take more than that if all were kept.
    const server = await start({ env: { NODE_OPTIONS: `--max-old-space-size=${HEAP_CAP_MB}` } });
    const socket = connect(Number(new URL(server.url).port), "127.0.0.1");
    const head = `GET /api/v1/gate HTTP/1.1\r\nhost: h\r\nx-doorward-key: ${key}\r\nx-doorward-watch: default\r\nx-forwarded-for: `;
    const total = 1_000_000;
    // A write's callback also comes when the server has died, which "drain" does not.
    const write = promisify<string, void>(socket.resume().write.bind(socket));
    for (let sent = 0; sent < total; sent += 1000) {
      const requests = Array.from({ length: 1000 }, (_, n) => `${head}${nthAddress(sent + n)}\r\n\r\n`);
      await write(requests.join(""));
    }
    const api = apiOf(server, key);
    await eventually(async () =>
      expect(await api.metrics()).toContain(`doorward_attempts_total{result="counted"} ${total}\n`),
    );
    socket.destroy();
    expect((await api.cast(nthAddress(total - 1))).json.remaining).toBe(8);
    expect((await api.cast(nthAddress(0))).json.remaining).toBe(9);
  }, 400_000);

test("the memory store is bounded by attempts too, and keeps the count of a busy key", () => {
  const store = new MemoryAttemptStore(1000, 2000);
  const window = { limit: 100_000, windowMs: 60_000, now: 0 };
  for (let key = 1; key <= 200; key++) {
    for (let n = 0; n < 100; n++) store.record(`flood ${key}`, window);
    expect(store.record("busy", window)).toBe(key);
    expect(store.size).toBeLessThanOrEqual(22);
  }
});

test("while a store hangs, only so many attempts wait for it, and none once the probe has noticed", async () => {
  let resume = () => {};
  const hanging = new Promise<number>((resolve) => (resume = () => resolve(1)));
  let calls = 0;
  const attemptStore = { record: () => (calls++, hanging), drain: () => null, forget() {} };
  await openDoorward({ env: { DOORWARD_DEADLINE: "1s" }, config: { attemptStore } });

  const answers = await Promise.all(
    Array.from({ length: MOST_WAITING + 500 }, (_, n) => cast(nthAddress(n))),
  );
  expect(answers.every(({ degraded }) => degraded)).toBe(true);
  expect([calls, attemptsWaiting()]).toEqual([MOST_WAITING, MOST_WAITING]);
  await probeStore();
  resume();
  await eventually(() => expect(attemptsWaiting()).toBe(0));
  expect(await cast("203.0.113.7")).toEqual({ blocked: false, filed: false, remaining: 9 });

  attemptStore.record = () => (calls++, new Promise(() => undefined));
  await probeStore();
  calls = 0;
  expect([(await cast("203.0.113.7")).degraded, calls]).toEqual([true, 0]);
});

test.for(["database", "memory"])(
  "1,000 addresses that cross at once get a report each, in the %s store",
  async (store) => {
    await openDoorward({ env: { DOORWARD_ATTEMPT_STORE: store } });
    await watch("default", { limit: 1, window: "1h" });
    const answers = await Promise.all(Array.from({ length: 4000 }, (_, n) => cast(nthAddress(n % 1000))));
    expect(answers.filter(({ filed, blocked }) => filed && blocked)).toHaveLength(1000);
    expect(await db().spamReport.groupBy({ by: "counter", _count: true })).toEqual([
      { counter: 2, _count: 1000 },
    ]);
    expect(await db().auditEvent.count({ where: { action: "spamReport.file" } })).toBe(1000);
    expect(await isBlocked(nthAddress(999))).toBe(true);
  },
);

test("one address with 1,100 attempts at once asks the store about twice for each", async () => {
  const memory = new MemoryAttemptStore();
  const record = memory.record.bind(memory);
  let calls = 0;
  memory.record = (...args) => (calls++, record(...args));
  await openDoorward({ config: { attemptStore: memory } });
  await Promise.all(Array.from({ length: 1100 }, () => cast("203.0.113.7")));
  expect(await reports()).toMatchObject([{ counter: 100 }]);
  expect(calls).toBeLessThanOrEqual(2200);
});

test("abusers who cross together from one address share its report", async () => {
  await openDoorward();
  await watch("default", { limit: 1, window: "1h", by: "abuser" });
  const answers = await Promise.all(
    ["a", "b", "c", "a", "b", "c"].map((abuserId) => cast("203.0.113.7", { abuserId })),
  );
  expect(answers.filter(({ filed }) => filed)).toHaveLength(1);
  expect(await reports()).toMatchObject([{ counter: 3, abuserId: "a" }]);
});
