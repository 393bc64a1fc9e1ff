import { expect, test } from "vitest";
import { parseNetwork } from "@/lib/address";
import { parseInput } from "@/lib/config/fields";
import { db, transaction } from "@/lib/db";
import { allowReports } from "@/lib/spam/allow/allow-reports";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { confirmBlock } from "@/lib/spam/reports/confirm-block";
import { extendReports } from "@/lib/spam/reports/extend-reports";
import { lookUp, lookUpInput } from "@/lib/spam/reports/look-up";
import { addressColumns } from "@/lib/spam/reports/rows";
import { selectReports } from "@/lib/spam/reports/select-reports";
import { withAllowed } from "@/lib/spam/reports/with-allowed";
import { actingAs, block, castTimes, isBlocked, operator, reports } from "../../support/in-process";
import { allow, FeedReader } from "../enforce/readers";
import { openSites, outcomeOf, person, role } from "../identity/people";

const HOUR = 3_600_000;
const NOTHING = { kind: "abuser", data: [], nextCursor: null };
const find = (q: string, auth = operator) => lookUp(auth, parseInput(lookUpInput, { q }));

test("a reference is found on any of one's sites, also when it has ended, and on no other", async () => {
  await openSites();
  await clearReport(operator, await block("198.51.100.9", { site: "shop" }));
  const { auth } = await person("both", "viewer@blog", "viewer@shop");
  for (const q of ["R-1", " r-1 ", "R–1."])
    expect(await find(q, auth)).toEqual({ kind: "report", id: 1, site: "shop" });
  for (const q of ["R-1", "R-2", "R-99999999999"])
    expect(await find(q, actingAs("admin", "blog"))).toEqual(NOTHING);
  expect(await reports({ q: "R-1", site: "shop" })).toMatchObject([{ status: "cleared" }]);
  expect(await reports({ q: "R-1", site: "shop", status: "active" })).toEqual([]);
});

test("an address is passed on in its one spelling, and an abuser id is found only where it may be read", async () => {
  await openSites();
  expect(await find("[2001:DB8:0::1]:443")).toEqual({ kind: "address", address: "2001:db8::1" });
  expect(await find("198.51.100.9/24")).toEqual({ kind: "address", address: "198.51.100.0/24" });
  for (const site of ["shop", "blog"]) await castTimes(11, "203.0.113.7", { site, abuserId: "user-7" });
  const { auth } = await person("mixed", "viewer@blog", "moderator@shop");
  expect(await find("user-7")).toMatchObject({ data: [{ site: "blog" }, { site: "shop" }] });
  expect(await find("user-7", auth)).toMatchObject({ data: [{ site: "shop" }] });
  expect(await find("user-7", actingAs("viewer"))).toEqual(NOTHING);
  expect(await outcomeOf(find("user-7", actingAs("client")))).toBe("missing_permission");
});

test("extending lengthens bans at the firewall too, and shortens or revives none", async () => {
  await openSites();
  const made = [];
  for (const [host, duration] of ["1h", "9h", undefined, "1h"].entries())
    made.push(await block(`198.51.100.${host}`, { duration }));
  await clearReport(operator, made[3]!);
  const ids = made.map(({ id }) => id);
  const firewall = new FeedReader(100);
  const hours = async () =>
    [...(await firewall.catchUp()).values()].map((end) => Math.round((end - Date.now()) / HOUR));
  expect(await hours()).toEqual([1, 9, Infinity]);

  expect(await extendReports(operator, { ids, duration: 4 * HOUR })).toEqual({
    extended: 1,
    longer: 2,
    ended: 1,
  });
  expect(await hours()).toEqual([4, 9, Infinity]);
  expect(await extendReports(operator, { ids })).toEqual({ extended: 2, longer: 1, ended: 1 });
  expect(await hours()).toEqual([Infinity, Infinity, Infinity]);
  expect(await db().auditEvent.count({ where: { action: "spamReport.changeExpiry" } })).toBe(3);
});

test("allowing many makes one rule for each address, and shortens none", async () => {
  await openSites();
  await castTimes(11, "198.51.100.1");
  for (const host of [1, 2, 3, 4]) await block(`198.51.100.${host}`);
  await allow("198.51.100.2", { note: "The office" });
  await allow("198.51.100.3", { duration: "1m" });
  const firewall = new FeedReader(100);
  await firewall.catchUp();

  const input = { ids: ["1", "2", "3", "4"], duration: HOUR, note: "A class" };
  expect(await allowReports(operator, input)).toEqual({ allowed: 2, kept: 1 });
  expect(await db().allowRule.findMany({ orderBy: { ip: "asc" } })).toMatchObject([
    { note: "A class" },
    { note: "The office", expiresAt: null },
    { note: "A class" },
  ]);
  expect(await isBlocked("198.51.100.1")).toBe(false);
  expect([...(await firewall.catchUp()).keys()]).toEqual(["198.51.100.4"]);
});

test("one report that the caller may not change stops the whole selection", async () => {
  await openSites();
  for (const site of ["shop", "blog"]) await block("198.51.100.9", { site, duration: "1h" });
  const { auth } = await person("mixed", "admin@shop", "viewer@blog");
  const before = await db().auditEvent.count();
  for (const act of [extendReports, allowReports])
    expect(await outcomeOf(act(auth, { ids: ["1", "2"] }))).toBe("missing_permission");
  expect(await db().auditEvent.count()).toBe(before);
});

test("every page of a list is selected up to what one action takes, and each action takes that", async () => {
  await openSites();
  const data = Array.from({ length: 510 }, (_, n) => ({
    ...addressColumns(parseNetwork(`2001:db8::${n + 1}`)!),
    siteId: "shop",
    watch: n < 3 ? "few" : "many",
    source: "watch",
    expiresAt: new Date(Date.now() + HOUR),
  }));
  await transaction((tx) => tx.spamReport.createMany({ data }));
  await clearReport(operator, { id: "1" });
  expect(await selectReports(operator, { site: "shop", watch: "few" })).toEqual({
    ids: ["3", "2"],
    more: false,
  });
  const { ids, more } = await selectReports(operator, { site: "shop" });
  expect([ids.length, more]).toEqual([500, true]);
  expect(await extendReports(operator, { ids })).toMatchObject({ extended: 500 });
  expect(await allowReports(operator, { ids })).toEqual({ allowed: 500, kept: 0 });
});

test("a report that an allow rule beats is marked, but not so as to give a hidden address away", async () => {
  await openSites();
  await role("greeter", ["reports.read", "allowRules.manage"]);
  await block("198.51.100.0/24");
  await block("198.51.100.9");
  await allow("198.51.100.9");
  const marks = async (auth = operator) =>
    (await withAllowed(auth, await reports({}, auth))).map(({ allowed }) => allowed);
  expect(await marks()).toEqual([true, false]);
  expect(await marks(actingAs("viewer"))).toEqual([true, false]);
  expect(await marks((await person("greeter", "greeter")).auth)).toEqual([false, false]);
});

test("a very wide range is blocked only once it is confirmed", () => {
  const ask =
    (range: string, confirmed = {}) =>
    () =>
      confirmBlock(operator, parseNetwork(range)!, confirmed);
  expect(ask("10.0.0.0/8")).toThrow("10.0.0.0/8 holds 16,777,216 addresses.");
  expect(ask("::/0")).toThrow("18,446,744,073,709,551,616 networks");
  expect(ask("10.0.0.0/8", { confirmOwn: true })).toThrow("holds");
  for (const range of ["10.0.0.0/16", "2001:db8::/32"]) expect(ask(range)).not.toThrow();
  expect(ask("10.0.0.0/8", { confirmWide: true })).not.toThrow();
});
