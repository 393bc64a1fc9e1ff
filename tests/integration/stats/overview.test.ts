import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseAddress } from "@/lib/address";
import { parseInput } from "@/lib/config/fields";
import { db, driverSlot, transaction } from "@/lib/db";
import { listConnections } from "@/lib/enforce/connections";
import { createKey } from "@/lib/identity/keys/create-key";
import { createSite } from "@/lib/sites/create-site";
import { allowAddress, allowInput } from "@/lib/spam/allow/allow-rules";
import { recordFollower } from "@/lib/spam/followers/record-follower";
import { closeToLimit } from "@/lib/spam/stats/close-to-limit";
import { CLOSEST_KEPT } from "@/lib/spam/stats/closest";
import { countersSlot } from "@/lib/spam/stats/counters";
import { overviewOf } from "@/lib/spam/stats/overview";
import { pruneSums, TOPS_KEPT } from "@/lib/spam/stats/prune-sums";
import { readStats, statsInput } from "@/lib/spam/stats/read-stats";
import { SAMPLE_SIZE } from "@/lib/spam/stats/sample";
import { saveCounts } from "@/lib/spam/stats/save-counts";
import { authorizerFor, NO_ORIGIN } from "@/policies";
import {
  actingAs,
  block,
  cast,
  castTimes,
  isBlocked,
  openDoorward,
  operator,
  watch,
} from "../../support/in-process";
import { writeMmdb } from "../../support/mmdb";
import { scratchFolder } from "../../support/processes";
import { newEnforcer } from "../access/records";

const MINUTE = 60_000;
const pass = (minutes: number) => vi.setSystemTime(Date.now() + minutes * MINUTE);
const stats = (input = {}, auth = operator) => readStats(auth, parseInput(statsInput, input));
const refuse = (path: string, ip = "203.0.113.7", site = "default") =>
  countersSlot.get().request(site, parseAddress(ip)!, path, true, Date.now());

async function open(env = {}) {
  await openDoorward({ env });
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse("2030-01-03T12:30:10Z") });
  onTestFinished(() => void vi.useRealTimers());
  await createSite(operator, { slug: "shop" });
}

test("counts add up by site, watch and step, and each caller gets those of their own sites", async () => {
  await open();
  await watch("login", { limit: 2, window: "1h" });
  await castTimes(3, "203.0.113.7", { watch: "login" });
  await isBlocked("203.0.113.7");
  await saveCounts();
  pass(61);
  await isBlocked("203.0.113.8");
  await cast("198.51.100.1", { site: "shop" });
  await block("198.51.100.2", { site: "shop" });
  pass(1);
  await isBlocked("203.0.113.7");
  await saveCounts();

  const none = { requests: 0, refusals: 0, attempts: 0, reports: 0 };
  const [first, second] = ["2030-01-03T12:00:00.000Z", "2030-01-03T13:00:00.000Z"];
  const totals = { requests: 3, refusals: 2, attempts: 4, reports: 2 };
  expect(await stats({ from: "2030-01-03T12:10:00+01:00", step: "hour" })).toEqual({
    from: "2030-01-03T11:00:00.000Z",
    to: "2030-01-03T14:00:00.000Z",
    step: "hour",
    totals,
    series: [
      { at: "2030-01-03T11:00:00.000Z", ...none },
      { at: first, requests: 1, refusals: 1, attempts: 3, reports: 1 },
      { at: second, requests: 2, refusals: 1, attempts: 1, reports: 1 },
    ],
    data: [
      { at: first, site: "default", watch: null, ...none, requests: 1, refusals: 1 },
      { at: first, site: "default", watch: "login", ...none, attempts: 3, reports: 1 },
      { at: second, site: "default", watch: null, ...none, requests: 2, refusals: 1 },
      { at: second, site: "shop", watch: "default", ...none, attempts: 1 },
      { at: second, site: "shop", watch: "manual", ...none, reports: 1 },
    ],
  });
  for (const step of ["minute", "day"]) expect((await stats({ step })).totals).toEqual(totals);
  expect(await stats({ from: "2030-01-03", to: "2030-01-03" })).toMatchObject({
    totals,
    to: "2030-01-04T00:00:00.000Z",
  });
  for (const period of ["24h", "7d", "30d"] as const)
    expect((await overviewOf(operator, {}, period)).totals).toEqual(totals);
  const hour = await overviewOf(operator, {}, "1h");
  expect(hour.series.slice(-2)).toMatchObject([{ requests: 1, reports: 1 }, { refusals: 1 }]);
  expect(hour.totals).toEqual({ requests: 2, refusals: 1, attempts: 1, reports: 1 });

  const shop = actingAs("viewer", "shop");
  expect((await stats({}, shop)).totals).toEqual({ ...none, attempts: 1, reports: 1 });
  expect(await overviewOf(shop, {}, "24h")).toMatchObject({
    active: 1,
    sites: [{ siteId: "shop" }],
    networks: [{ name: "198.51.100.0/24" }],
    ranges: [{ name: "198.51.100.0/24" }],
  });
  await expect(stats({ site: "default" }, shop)).rejects.toThrow("reports.read");
  await expect(stats({}, actingAs("client"))).rejects.toThrow("reports.read");

  for (const [input, message] of [
    [{ from: "yesterday" }, "must be a date"],
    [{ from: "2030-01-03T12:00:00" }, "with its zone"],
    [{ from: "2031-01-01" }, "must not be in the future"],
    [{ from: "2030-01-03", to: "2030-01-01" }, "must be before"],
    [{ from: "2030-01-01", step: "minute" }, "kept for 25 hours"],
    [{ from: "2020-01-01" }, "kept for 400 days"],
    [{ from: "2030-01-01", to: "9999-01-01" }, "at most 1500 days"],
    [{ site: "nowhere" }, "no site"],
  ] as const)
    await expect((async () => stats(input))()).rejects.toThrow(message);
});

test("the top lists name paths without their query, and a viewer gets no path", async () => {
  const file = join(scratchFolder(), "places.mmdb");
  writeMmdb(file, {
    "203.0.113.0/24": {
      country_code: "DE",
      autonomous_system_number: 64_500,
      autonomous_system_organization: "Made Up",
    },
  });
  await open({ DOORWARD_GEOIP_DB: file });
  for (const path of ["/login?token=secret", "/a/../login", `/\0\uD800${"x".repeat(9000)}`]) refuse(path);
  await cast("198.51.100.9", { path: "/login", site: "shop" });
  await saveCounts();
  for (const period of ["1h", "24h", "7d", "30d"] as const) {
    expect(await overviewOf(operator, {}, period)).toMatchObject({
      paths: [
        { name: "/login", refusals: 2, attempts: 1 },
        { name: expect.stringMatching(/^\/ \uFFFDx{196}…$/), refusals: 1, attempts: 0 },
      ],
      countries: [{ name: "DE", refusals: 3, attempts: 0 }],
      networks: [{ name: "AS64500 Made Up" }, { name: "198.51.100.0/24" }],
    });
  }
  expect((await overviewOf(actingAs("viewer"), {}, "24h")).paths).toBeNull();
  const roles = [actingAs("viewer"), actingAs("moderator", "shop")].flatMap(
    ({ context }) => context.subject!.roles,
  );
  const mixed = authorizerFor({ subject: { ...operator.context.subject!, roles }, origin: NO_ORIGIN });
  expect((await overviewOf(mixed, {}, "24h")).paths).toEqual([{ name: "/login", refusals: 0, attempts: 1 }]);
});

test("a flood of different paths takes fixed room, keeps the totals exact and still shows the common path", async () => {
  await open();
  const flood = () => {
    for (let n = 0; n < 100_000; n++) refuse(n % 2 ? "/login" : `/${n}`);
  };
  flood();
  expect(countersSlot.get().take().taken[0]!.hits).toHaveLength(SAMPLE_SIZE);
  flood();
  await saveCounts();
  const { totals, paths } = await overviewOf(operator, {}, "24h");
  expect([totals.refusals, paths![0]!.name]).toEqual([100_000, "/login"]);
  // Nine standard deviations.
  expect(Math.abs(paths![0]!.refusals - 50_000)).toBeLessThan(20_000);
});

test("pruning keeps each list's head and what still grows, and in the end drops everything", async () => {
  await open();
  for (let batch = 0; batch < 4; batch++) {
    for (let n = 0; n < 40; n++) refuse(`/${batch}-${n % 20}`);
    await saveCounts();
  }
  await castTimes(6, "203.0.113.9");
  await block("203.0.113.1");
  await saveCounts();
  pass(11);
  refuse("/new");
  await saveCounts();
  await pruneSums();
  const kept = await db().topSum.findMany({ where: { step: 1440, kind: "path" } });
  expect(kept).toHaveLength(TOPS_KEPT + 1);
  expect(kept.map(({ name }) => name)).toContain("/new");

  pass(36 * 1440);
  await pruneSums();
  const left = () =>
    Promise.all([
      db().topSum.count(),
      db().minuteSum.count(),
      db().nearLimit.count(),
      db().trafficSum.count(),
    ]);
  expect(await left()).toEqual([0, 0, 0, 2]);
  pass(400 * 1440);
  await pruneSums();
  expect(await left()).toEqual([0, 0, 0, 0]);
});

test("counts that the database did not take are saved later, once", async () => {
  await open();
  refuse("/a");
  vi.spyOn(driverSlot.get(), "write").mockRejectedValueOnce(new Error("down"));
  await expect(saveCounts()).rejects.toThrow("down");
  refuse("/a");
  await saveCounts();
  await saveCounts();
  expect((await stats()).totals.refusals).toBe(2);
});

test("those close to a limit are listed until they are blocked or allowed, or their attempts run out", async () => {
  await open();
  await watch("login", { limit: 4, window: "10m" });
  await watch("watched", { limit: 2, window: "10m", observe: true });
  const login = (count: number, host: number) => castTimes(count, `203.0.113.${host}`, { watch: "login" });
  const listed = async (auth = operator) => {
    await saveCounts();
    return closeToLimit(auth, {});
  };
  const hosts = async () => (await listed()).map(({ ip, attempts }) => [ip!.split(".")[3], attempts]);
  for (const count of [1, 2, 3, 4]) await login(count, count);
  expect(await hosts()).toEqual([
    ["4", 4],
    ["3", 3],
    ["2", 2],
  ]);
  expect((await listed(actingAs("viewer")))[0]).toEqual({
    siteId: "default",
    watch: "login",
    maskedIp: "203.0.113.0/24",
    attempts: 4,
    limit: 4,
    windowSeconds: 600,
    at: new Date(),
  });
  expect(await listed(actingAs("viewer", "shop"))).toEqual([]);

  await login(4, 4);
  await allowAddress(operator, parseInput(allowInput, { ip: "203.0.113.3" }));
  await castTimes(2, "203.0.113.5", { watch: "watched" });
  expect(await hosts()).toEqual([
    ["5", 2],
    ["2", 2],
  ]);
  await cast("203.0.113.5", { watch: "watched" });
  expect(await hosts()).toEqual([["2", 2]]);
  pass(6);
  await login(2, 2);
  expect(await hosts()).toEqual([["2", 4]]);
  pass(6);
  expect(await hosts()).toEqual([["2", 2]]);
  pass(6);
  expect(await hosts()).toEqual([]);
});

test("of many who are close to a limit, a fixed number of the closest is kept", async () => {
  await open({ DOORWARD_ATTEMPT_STORE: "memory" });
  await watch("login", { limit: 2, window: "10m" });
  for (let n = 0; n < 1000; n++) await castTimes(n === 700 ? 2 : 1, `2001:db8:${n}::1`, { watch: "login" });
  await saveCounts();
  expect(await db().nearLimit.count()).toBe(CLOSEST_KEPT);
  expect((await closeToLimit(operator, {}))[0]).toMatchObject({ ip: "2001:db8:700::/64", attempts: 2 });
});

test("the health list puts what fails first, and holds only what the caller manages", async () => {
  await open();
  for (const name of ["new", "behind a proxy"])
    await createKey(operator, { name, role: "client", site: "shop" });
  await createKey(operator, { name: "everywhere", role: "client" });
  const contact = { siteId: "shop", at: new Date(), visitor: "10.0.0.1", problem: "private" };
  for (const { id } of await db().apiKey.findMany({ where: { name: { not: "new" } } }))
    await transaction((tx) => tx.gateContact.create({ data: { keyId: id, ...contact } }));
  await recordFollower(
    "shop",
    {
      host: "web",
      source: "/var/log/auth.log",
      lines: 2,
      unreadable: 0,
      events: 1,
    },
    { callerId: "test", visitor: undefined },
  );
  await newEnforcer("default");
  const states = async (auth, view = {}) =>
    (await listConnections(auth, view))?.map(({ kind, state }) => `${kind} ${state}`);

  expect(await states(actingAs("admin", "shop"))).toEqual([
    "gate failing",
    "gate unused",
    "follower working",
  ]);
  expect(await states(actingAs("moderator"))).toBeUndefined();
  pass(6);
  expect(await states(operator, { siteId: "shop" })).toEqual([
    "gate failing",
    "gate failing",
    "follower failing",
    "gate unused",
  ]);
  expect(await states(operator)).toHaveLength(5);
});
