import { afterEach, expect, test, vi } from "vitest";
import { db, transaction } from "@/lib/db";
import { clearWarning, currentWarnings } from "@/lib/runtime/warnings";
import { storesSlot } from "@/lib/spam/attempts/stores";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { pruneEvidence } from "@/lib/spam/reports/evidence";
import { actingAs, cast, isBlocked, openDoorward, operator, reports, watch } from "../../support/in-process";
import { ago, evidenceOf, post, times } from "./posting";

const ip = "203.0.113.7";
const ssh = { kind: "ssh", ip };
const counted = async (name = "ssh", limit = 10) => limit - 1 - (await cast(ip, { watch: name })).remaining;

async function open(env = {}) {
  await openDoorward({ env });
  await watch("ssh", { limit: 10, window: "10m", on: "ssh" });
}

afterEach(() => void vi.useRealTimers());

test("a bad event fails alone, and an old or unwatched one counts nothing", async () => {
  await open();
  const events = [
    ssh,
    { kind: "ssh", ip: "nowhere" },
    null,
    { ip },
    { ...ssh, at: "2026-03-04 10:00:01" },
    { ...ssh, user: {} },
    { ...ssh, status: 1000 },
    { ...ssh, at: ago(601) },
    { ...ssh, at: ago(-9999), user: "\0\ud800".repeat(9000) },
    { kind: "other", ip },
  ];
  const { rejected, ...figures } = await post(events);
  expect(figures).toEqual({ accepted: 4, counted: 2, filed: 0 });
  expect(rejected.map(({ index, reason }) => `${index} ${reason.split(":")[0]}`).join()).toBe(
    "1 ip,2 event,3 kind,4 at,5 user,6 status",
  );
  expect([await counted(), await counted("default")]).toEqual([2, 0]);
});

test("posting needs the right to count attempts on that site", async () => {
  await open();
  await expect(post([ssh], {}, actingAs("viewer"))).rejects.toMatchObject({ name: "NotAuthorizedError" });
  await expect(post([ssh], { site: "missing" })).rejects.toThrow(/no site/);
  await expect((async () => post(times(1001, () => ssh)))()).rejects.toThrow(/at most 1000/);
});

test("a batch that comes again counts nothing twice, and is answered as before", async () => {
  await open();
  const send = (batch: string, auth = operator) => post([ssh, ssh], { batch }, auth);
  const answers = [...(await Promise.all([send("a"), send("a")])), await send("a")];
  expect(answers).toEqual(Array(3).fill({ accepted: 2, counted: 2, filed: 0, rejected: [] }));
  await send("b");
  await send("a", actingAs("client"));
  expect(await counted()).toBe(6);
});

test("a batch that failed half way counts its other half when it comes again", async () => {
  await open({ DOORWARD_ATTEMPT_STORE: "memory" });
  const record = vi.spyOn(storesSlot.get().chosen, "record").mockRejectedValueOnce(new Error("away"));
  await expect(post([ssh, ssh, ssh], { batch: "a" })).rejects.toMatchObject({ status: 503 });
  record.mockRestore();
  expect(await post([ssh, ssh, ssh], { batch: "a" })).toMatchObject({ counted: 3 });
  expect(await counted()).toBe(3);
});

test("a batch that another process is counting waits, and is not counted again if that one died", async () => {
  await open();
  await post([ssh], { batch: "a" });
  await transaction((tx) => tx.eventBatch.updateMany({ data: { status: "running" } }));
  await expect(post([ssh], { batch: "a" })).rejects.toThrow(/still being counted/);
  vi.setSystemTime(Date.now() + 61_000);
  expect(await post([ssh], { batch: "a" })).toMatchObject({ counted: 0 });
  expect(currentWarnings().map(({ part }) => part)).toContain("event batches");
  expect(await counted()).toBe(1);
});

test.each([
  [{}, 0],
  [{ DOORWARD_COUNT_PRIVATE: "true" }, 3],
])("private addresses and proxies are not blamed, with a warning: %j", async (env, expected) => {
  await open({ DOORWARD_TRUSTED_PROXIES: "192.0.2.10", ...env });
  clearWarning("private events default");
  const events = ["127.0.0.1", "10.1.2.3", "fd00::1", "192.0.2.10"].map((one) => ({ kind: "ssh", ip: one }));
  expect(await post(events)).toMatchObject({ accepted: 4, counted: expected });
  expect(currentWarnings()).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining("192.0.2.10") }),
  );
});

test("a request that both the gate and the log see counts once", async () => {
  await openDoorward();
  await watch("login", { preset: "login-guessing", limit: 4 });
  const request = { ip, method: "POST", path: "/login" };
  const both = () =>
    post([
      { kind: "gate", ...request },
      { kind: "access-log", ...request },
    ]);
  for (let n = 0; n < 4; n++) await both();
  expect(await isBlocked(ip)).toBe(false);
  expect(await both()).toMatchObject({ filed: 1 });
});

async function keptEvents() {
  const rows = [...(await db().attempt.findMany()), ...(await db().attemptEvent.findMany())];
  return rows.flatMap(({ event }) => event ?? []);
}

test.each([900, 5000])(
  "an address that stays under a limit of %i keeps its last 20 events, until its window has passed",
  async (limit) => {
    await openDoorward();
    await watch("ssh", { limit, window: "10m", on: "ssh" });
    const users: string[] = [];
    for (const count of [1, 18, 1, 1, 1, 600]) {
      const fresh = Array.from({ length: count }, (_, n) => `u${users.length + n}`);
      users.push(...fresh);
      await post(fresh.map((user) => ({ ...ssh, user, line: "x".repeat(1500) })));
      const kept = await keptEvents();
      expect(kept.map((json) => JSON.parse(json).user).sort()).toEqual(users.slice(-20).sort());
      expect(kept[0]!.length).toBeLessThan(1200);
    }
    expect(await counted("ssh", limit)).toBe(users.length);
    await storesSlot.get().database.prune(Date.now() + 601_000);
    expect(await keptEvents()).toEqual([]);
  },
);

test("a longer window, which brings earlier attempts back, keeps no more events", async () => {
  await openDoorward();
  await watch("ssh", { limit: 100, window: "1m", on: "ssh" });
  await post(times(15, () => ssh));
  vi.setSystemTime(Date.now() + 61_000);
  await post(times(15, () => ssh));
  await watch("ssh", { limit: 100, window: "1h", on: "ssh" });
  await post([ssh]);
  expect(await keptEvents()).toHaveLength(20);
});

test("evidence is for those who may read addresses, and goes 30 days after its report ends", async () => {
  await open();
  await post(times(11, () => ssh));
  await post(times(11, () => ({ ...ssh, ip: "203.0.113.8" })));
  expect(await evidenceOf(ip, actingAs("viewer"))).toBeUndefined();
  await clearReport(operator, (await reports({ q: ip }))[0]!);
  const lengthsAfter = async (days: number) => {
    vi.setSystemTime(Date.now() + days * 86_400_000);
    await pruneEvidence();
    return [(await evidenceOf(ip))!.length, (await evidenceOf("203.0.113.8"))!.length];
  };
  expect([await lengthsAfter(29), await lengthsAfter(2)]).toEqual([
    [11, 11],
    [0, 11],
  ]);
});

test("a watch that could count nothing is refused, with the cause", async () => {
  await openDoorward();
  const refused = {
    "limit: is required": { window: "1m" },
    "path: picks among events": { limit: 1, window: "1m", path: "/a" },
    "path: must start with": { preset: "secrets", path: "login" },
    "path: cannot hold \\?": { preset: "secrets", path: "/a?b=*" },
    "status: can never match": { preset: "probing", on: "gate" },
    "status: must read like": { preset: "probing", status: "40x" },
    "method: can never match": { preset: "ssh-guessing", method: "POST" },
    "limit: must be at most 1000": { preset: "probing", limit: 1001 },
    "preset: must be one of": { preset: "ssh" },
  };
  for (const [cause, values] of Object.entries(refused))
    await expect((async () => watch("w", values))(), cause).rejects.toThrow(new RegExp(cause));
  await expect(watch("sign-in", { limit: 5, window: "1m", on: "gate" })).rejects.toThrow(/guards Doorward/);
});

test("what is given wins over the preset", async () => {
  await openDoorward();
  const set = await watch("w", { preset: "login-guessing", path: ["/enter/"], ban: "30d" });
  expect(set).toMatchObject({ limit: 10, banSeconds: 2_592_000, maxBanSeconds: 2_592_000 });
  expect(JSON.parse(set.selector!)).toEqual({
    on: ["gate", "access-log"],
    method: ["POST"],
    path: ["/enter"],
  });
});
