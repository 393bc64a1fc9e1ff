import { randomInt } from "node:crypto";
import { afterEach, describe, expect, test, vi } from "vitest";
import { parseInput } from "@/lib/config/fields";
import { db } from "@/lib/db";
import { storesSlot } from "@/lib/spam/attempts/stores";
import { unblockAddress, unblockInput } from "@/lib/spam/reports/clear-reports";
import { expireReports } from "@/lib/spam/reports/expire-reports";
import { STORE_SETUPS } from "../../support/attempt-stores";
import {
  block,
  cast,
  castTimes,
  isBlocked,
  openDoorward,
  operator,
  reports,
  watch,
} from "../../support/in-process";

const later = (ms: number) => vi.setSystemTime(Date.now() + ms);
afterEach(() => void vi.useRealTimers());

describe.each(Object.entries(STORE_SETUPS))("with the %s store", (_, setup) => {
  test.each(["before", "after"])(
    "the attempt after a ban is the first of a new window, %s the job",
    async (when) => {
      await openDoorward(setup());
      const ip = `198.18.${randomInt(256)}.${randomInt(256)}`;
      await watch("default", { limit: 2, window: "1h", ban: "10m" });
      expect(await castTimes(5, ip)).toMatchObject({ blocked: true });
      later(600_001);
      if (when === "after") await expireReports();
      expect(await cast(ip)).toEqual({ blocked: false, filed: false, remaining: 1 });
      await expireReports();
      expect(await cast(ip)).toEqual({ blocked: false, filed: false, remaining: 0 });
      expect(await cast(ip)).toMatchObject({ blocked: true, filed: true });
    },
  );
});

test("the end of a short ban gives no more guesses at Doorward's own sign-in", async () => {
  await openDoorward();
  const guess = () =>
    storesSlot
      .get()
      .database.record("default sign-in 192.0.2.1", { limit: 9, windowMs: 600_000, now: Date.now() });
  await guess();
  await block("192.0.2.1", { duration: "1m" });
  later(60_001);
  await expireReports();
  expect(await reports({ status: "expired" })).toHaveLength(1);
  expect(await guess()).toBe(2);
});

test("under a limit of a million, attempts take a bounded number of rows and are all counted", async () => {
  await openDoorward();
  await watch("default", { limit: 1_000_000, window: "1h" });
  await Promise.all(Array.from({ length: 3000 }, () => cast("192.0.2.1")));
  expect(await cast("192.0.2.1")).toMatchObject({ remaining: 1_000_000 - 3001 });
  expect(await db().attempt.count()).toBeLessThan(10);
});

test("visitors behind NAT64 are each their IPv4 address", async () => {
  await openDoorward();
  await watch("default", { limit: 2, window: "1h" });
  for (const n of [1, 2, 3, 4]) expect(await cast(`64:ff9b::192.0.2.${n}`)).toMatchObject({ remaining: 1 });
  await castTimes(2, "192.0.2.1");
  expect([await isBlocked("64:ff9b::c000:201"), await isBlocked("64:ff9b::c000:202")]).toEqual([true, false]);
});

test("unblocking a range names the reports inside it, which still block", async () => {
  await openDoorward();
  for (const ip of ["192.0.2.0/24", "192.0.2.7", "192.0.2.128/25", "192.0.3.1"]) await block(ip);
  expect(await unblockAddress(operator, parseInput(unblockInput, { ip: "192.0.2.0/24" }))).toEqual({
    cleared: 1,
    stillBlockedBy: [],
    stillBlockedInside: { first: ["192.0.2.7", "192.0.2.128/25"], more: false },
  });
});
