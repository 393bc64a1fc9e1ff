import { randomUUID } from "node:crypto";
import { afterEach, describe, expect, test, vi } from "vitest";
import { db } from "@/lib/db";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { expireReports } from "@/lib/spam/reports/expire-reports";
import { createSite } from "@/lib/sites/create-site";
import {
  actingAs,
  block,
  cast,
  castTimes,
  isBlocked,
  openDoorward,
  operator,
  reports,
  watch,
} from "../../support/in-process";

const IP = "203.0.113.7";
const START = Date.parse("2030-01-01T00:00:00Z");
const at = (ms: number) => vi.setSystemTime(START + ms);
afterEach(() => void vi.useRealTimers());

const stores = ["database", "memory", ...(process.env.TEST_REDIS_URL ? ["redis"] : [])];

describe.each(stores)("counting in the %s store", (store) => {
  /** A site of its own for each test, since they all share one Redis. */
  async function openSite() {
    await openDoorward({
      env: { DOORWARD_ATTEMPT_STORE: store, DOORWARD_REDIS_URL: process.env.TEST_REDIS_URL ?? "" },
    });
    const site = randomUUID();
    await createSite(operator, { slug: site });
    return { site };
  }

  test("ten attempts pass and the eleventh files a report", async () => {
    const on = await openSite();
    for (let remaining = 9; remaining >= 0; remaining--) {
      expect(await cast(IP, on)).toEqual({ blocked: false, filed: false, remaining });
    }
    expect(await cast(IP, on)).toEqual({ blocked: true, filed: true, remaining: 0 });
    expect(await reports(on)).toMatchObject([
      {
        ...on,
        watch: "default",
        ip: IP,
        maskedIp: "203.0.113.0/24",
        counter: 1,
        status: "active",
        expiresAt: null,
      },
    ]);
    expect(await isBlocked(IP, "default")).toBe(false);
  });

  test("fifty attempts at once give one report with counter 4", async () => {
    const on = await openSite();
    const answers = await Promise.all(Array.from({ length: 50 }, () => cast(IP, on)));
    expect(answers.filter(({ filed }) => filed)).toHaveLength(1);
    expect(await reports(on)).toMatchObject([{ counter: 4 }]);
  });

  test.each([
    [2000, true],
    [60_000, true],
    [60_001, false],
  ])("ten attempts and one more %i ms later: filed is %s", async (later, filed) => {
    const on = await openSite();
    at(59_000);
    await castTimes(10, IP, on);
    at(59_000 + later);
    expect(await cast(IP, on)).toMatchObject({ filed });
  });

  test("clearing a report forgets the address's attempts", async () => {
    const on = await openSite();
    await castTimes(16, IP, on);
    await clearReport(operator, (await reports(on))[0]!);
    expect(await cast(IP, on)).toEqual({ blocked: false, filed: false, remaining: 9 });
    expect(await castTimes(10, IP, on)).toMatchObject({ filed: true });
    expect((await reports({ ...on, status: "all" })).map(({ status }) => status)).toEqual([
      "active",
      "cleared",
    ]);
  });

  test("clearing an IPv6 address that was blocked by hand forgets the attempts of its network", async () => {
    const on = await openSite();
    await castTimes(10, "2001:db8:7::1", on);
    await clearReport(operator, await block("2001:db8:7::1", on));
    expect(await cast("2001:db8:7::1", on)).toEqual({ blocked: false, filed: false, remaining: 9 });
  });
});

test("every spelling of an address is the same address", async () => {
  await openDoorward();
  const spellings = [
    "192.0.2.1",
    "::ffff:192.0.2.1",
    "::FFFF:c000:201",
    "192.0.2.1:50001",
    "[::ffff:192.0.2.1]:50002",
  ];
  for (const [index, ip] of spellings.entries())
    expect(await cast(ip)).toMatchObject({ remaining: 9 - index });
  expect(await cast("::ffff:192.0.2.2")).toMatchObject({ remaining: 9 });
});

test("eleven addresses of one IPv6 /64 give one report, and the next /64 is free", async () => {
  await openDoorward();
  for (let host = 1; host <= 11; host++) await cast(`2001:db8:0:1::${host}`);
  expect(await reports()).toMatchObject([{ ip: "2001:db8:0:1::/64", maskedIp: "2001:db8::/48" }]);
  expect([await isBlocked("2001:db8:0:1::ffff"), await isBlocked("2001:db8:0:2::1")]).toEqual([true, false]);
});

test("the IPv6 prefix is a setting", async () => {
  await openDoorward({ env: { DOORWARD_IPV6_PREFIX: "56" } });
  for (let net = 1; net <= 11; net++) await cast(`2001:db8:0:${net}::1`);
  expect(await reports()).toMatchObject([{ ip: "2001:db8::/56" }]);
});

test("a further crossing never lengthens the ban, and a ban of months ends on time", async () => {
  await openDoorward();
  await watch("default", { limit: 1, window: "60s", ban: "90d" });
  at(0);
  await castTimes(2, IP);
  at(1_000_000);
  expect(await castTimes(2, IP)).toMatchObject({ blocked: true, filed: false });
  const end = 90 * 86_400_000;
  expect(await reports()).toMatchObject([{ counter: 2, expiresAt: new Date(START + end).toISOString() }]);
  at(end - 1);
  expect(await isBlocked(IP)).toBe(true);
  at(end);
  expect([await isBlocked(IP), await reports()]).toEqual([false, []]);
  await expireReports();
  expect(await reports({ status: "expired" })).toHaveLength(1);
});

test("a repeat offender's ban doubles up to the cap", async () => {
  await openDoorward();
  await watch("default", { limit: 1, window: "1s", ban: "1h", maxBan: "5h" });
  const hours = [];
  for (let day = 0; day < 5; day++) {
    at(day * 86_400_000);
    await castTimes(2, IP);
    hours.push((Date.parse((await reports())[0]!.expiresAt!) - Date.now()) / 3_600_000);
  }
  expect(hours).toEqual([1, 2, 4, 5, 5]);
});

test("a watch by abuser reports the address that crosses, and counts by address without an id", async () => {
  await openDoorward();
  await watch("posts", { limit: 2, window: "60s", by: "abuser" });
  for (const host of [1, 2, 3]) await cast(`198.51.100.${host}`, { watch: "posts", abuserId: "user-7" });
  await castTimes(3, IP, { watch: "posts" });
  expect(await reports()).toMatchObject([
    { ip: IP, abuserId: null },
    { ip: "198.51.100.3", abuserId: "user-7" },
  ]);
});

test("an abuser id that reads like an address does not count against that address", async () => {
  await openDoorward();
  await watch("posts", { limit: 2, window: "60s", by: "abuser" });
  await castTimes(2, "198.51.100.1", { watch: "posts", abuserId: IP });
  expect(await cast(IP, { watch: "posts" })).toMatchObject({ remaining: 1 });
});

test("observe mode lists a report and blocks nobody, until the watch enforces again", async () => {
  await openDoorward();
  await watch("default", { limit: 1, window: "60s", observe: true });
  expect(await castTimes(2, IP)).toMatchObject({ blocked: false, filed: true });
  expect(await reports()).toMatchObject([{ enforced: false }]);
  await watch("default", { limit: 1, window: "60s" });
  expect(await castTimes(2, IP)).toMatchObject({ blocked: true, filed: true });
  expect(await reports()).toMatchObject([{ enforced: true }]);
});

test("an address stays blocked while any report covers it", async () => {
  await openDoorward();
  await castTimes(11, IP);
  await block(IP, { duration: "1h" });
  await block("203.0.113.0/24");
  for (const report of await reports()) {
    expect(await isBlocked(IP)).toBe(true);
    await clearReport(operator, report);
  }
  expect(await isBlocked(IP)).toBe(false);
});

test("nobody casts on Doorward's own watches, on an unknown watch, or on another's site", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  await expect(cast(IP, { watch: "sign-in" })).rejects.toThrow("Only Doorward itself");
  await expect(cast(IP, { watch: "nope" })).rejects.toThrow('watch: the site "default" has no watch "nope"');
  await expect(cast(IP, {}, actingAs("client", "shop"))).rejects.toThrow("attempts.cast");
  await expect(cast(IP, {}, actingAs("viewer"))).rejects.toThrow("attempts.cast");
  expect(await db().attempt.count()).toBe(0);
});
