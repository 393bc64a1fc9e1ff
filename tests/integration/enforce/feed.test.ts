import { afterEach, expect, test, vi } from "vitest";
import { db, transaction } from "@/lib/db";
import { enforcerWarnings, forgetEnforcer, listEnforcers } from "@/lib/enforce/enforcers/enforcers";
import { pruneJournal } from "@/lib/enforce/feed/prune-journal";
import { installBuiltInRoles, takenRoleWarnings } from "@/lib/identity/roles/install-roles";
import { settleBatches } from "@/lib/lists/imports/batches";
import { undoImport } from "@/lib/lists/imports/undo-import";
import { createSite } from "@/lib/sites/create-site";
import { removeAllowRule } from "@/lib/spam/allow/allow-rules";
import { changeExpiry } from "@/lib/spam/reports/amend-report";
import { block, cast, openDoorward, operator, watch } from "../../support/in-process";
import { importText, listOf } from "../lists/importing";
import { AGENT, allow, clear, decisions, effective, FeedReader, pull, stream } from "./readers";

afterEach(() => void vi.useRealTimers());

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const pass = (ms: number) => vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + ms });
const values = (list) => list.map(({ value, range }) => value ?? range).sort();

test("an allow rule is cut out of a range, and the range is whole again without it", async () => {
  await openDoorward();
  await block("192.0.2.0/24");
  const first = await pull();
  expect(first).toMatchObject({
    reset: true,
    add: [{ range: "192.0.2.0/24", expiresAt: null }],
    more: false,
  });

  const rule = await allow("192.0.2.64/26");
  await allow("198.51.100.1");
  const cut = await pull({ since: first.cursor });
  const pieces = ["192.0.2.0/26", "192.0.2.128/25"];
  expect([cut.reset, values(cut.add), cut.remove]).toEqual([false, pieces, ["192.0.2.0/24"]]);
  expect((await effective("nginx")).trim().split("\n").sort()).toEqual(pieces.map((one) => `deny ${one};`));
  expect(values(await decisions({ ip: "192.0.2.200" }))).toEqual(["192.0.2.128/25"]);

  await removeAllowRule(operator, rule);
  const whole = await pull({ since: cut.cursor });
  expect([values(whole.add), whole.remove.sort()]).toEqual([["192.0.2.0/24"], pieces]);
});

test("a waiting reader is told when an allow rule runs out, though nothing is written", async () => {
  await openDoorward();
  await block("192.0.2.7");
  await allow("192.0.2.7", { duration: "1h" });
  const { cursor, add } = await pull();
  const waiting = pull({ since: cursor, wait: 120 });
  pass(60 * MINUTE);
  expect([add, values((await waiting).add)]).toEqual([[], ["192.0.2.7"]]);
});

test("a large import arrives without what was there, and its undo takes back all of it", async () => {
  await openDoorward();
  await block("192.0.2.7");
  const reader = new FeedReader(700);
  await reader.catchUp();
  await stream();
  await importText(listOf(2100));
  expect([(await reader.catchUp()).size, (await stream()).new.length]).toEqual([2101, 2100]);
  expect(await decisions()).toHaveLength(2101);

  await undoImport(operator, await db().importBatch.findFirstOrThrow());
  await settleBatches();
  expect([[...(await reader.catchUp()).keys()], (await stream()).deleted.length]).toEqual([
    ["192.0.2.7"],
    2100,
  ]);
});

test("the pieces of a deleted report are taken back, though their allow rule has gone too", async () => {
  await openDoorward();
  await importText("192.0.2.0/24\n");
  const rule = await allow("192.0.2.9");
  const reader = new FeedReader(100);
  expect((await reader.catchUp()).size).toBe(8);
  await undoImport(operator, await db().importBatch.findFirstOrThrow());
  await removeAllowRule(operator, rule);
  expect((await reader.catchUp()).size).toBe(0);
});

test("a cursor that is garbled, pruned or another site's gives everything again", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  const { id } = await block("192.0.2.1", { duration: "9d" });
  await changeExpiry(operator, { id, duration: 10 * DAY });
  const old = (await pull()).cursor;
  for (const ip of ["192.0.2.2", "192.0.2.3"]) await block(ip);
  const current = (await pull()).cursor;
  pass(2 * DAY);
  await pruneJournal();
  for (const since of [old, "x", current.replace(".1", ".2"), (await pull({ site: "shop" })).cursor])
    expect(await pull({ since })).toMatchObject({ reset: true, add: { length: 3 } });
  expect(await pull({ since: current })).toMatchObject({ reset: false, add: [] });
});

test("a bouncer that was away for days still learns what was lifted", async () => {
  await openDoorward();
  await block("192.0.2.1");
  await stream();
  await clear("192.0.2.1");
  await block("192.0.2.2");
  pass(5 * DAY);
  await pruneJournal();
  expect(await stream()).toMatchObject({ new: [{ value: "192.0.2.2" }], deleted: [{ value: "192.0.2.1" }] });
});

test("a bouncer is sent a longer ban again once the shorter has ended", async () => {
  await openDoorward();
  const { id } = await block("192.0.2.1", { duration: "1m" });
  await stream();
  await changeExpiry(operator, { id });
  expect([values((await stream()).new), (await stream()).new]).toEqual([["192.0.2.1"], []]);
  pass(63_000);
  expect([(await stream()).new, (await stream()).new]).toMatchObject([[{ duration: "87600h" }], []]);
});

test("a bouncer is sent the address that crossed beside its /64, for as long as that is blocked", async () => {
  await openDoorward();
  const [ip, network] = ["2001:db8:1:2::7", "2001:db8:1:2::/64"];
  await watch("trap", { limit: 0, window: "1m" });
  await stream();
  await cast(ip, { watch: "trap" });
  for (const startup of ["false", "true"])
    expect(values((await stream({ startup })).new)).toEqual([network, ip]);

  await block(ip);
  await clear(ip);
  expect((await stream()).deleted).toEqual([]);
  const rule = await allow(ip);
  expect(values((await stream()).deleted)).toEqual([network, ip]);
  await removeAllowRule(operator, rule);
  expect(values((await stream()).new)).toEqual([network, ip]);
  await clear(network);
  expect(values((await stream()).deleted)).toEqual([network, ip]);
});

test("a silent agent or bouncer raises a warning until it is forgotten, and a script none", async () => {
  await openDoorward();
  const site = { siteId: "default" };
  await pull({}, operator, { ...AGENT, ip: "192.0.2.11" });
  await pull({}, operator, { ip: "192.0.2.12", userAgent: "curl/8" });
  await stream();
  expect(await enforcerWarnings()).toEqual([]);
  pass(6 * MINUTE);
  const listed = await listEnforcers(operator, site);
  expect(listed.map(({ kind, silent }) => `${kind} ${silent}`)).toEqual([
    "agent true",
    "script false",
    "bouncer true",
  ]);
  await forgetEnforcer(operator, listed[2]!);
  expect(await enforcerWarnings()).toMatchObject([
    { message: expect.stringContaining("agent at 192.0.2.11") },
  ]);
});

test("an installation's own role named firewall keeps its meaning, and the operator is told", async () => {
  await openDoorward();
  expect(await takenRoleWarnings()).toEqual([]);
  const permissions = { deleteMany: {}, create: { permission: "reports.read" } };
  await transaction((tx) =>
    tx.role.update({ where: { name: "firewall" }, data: { builtIn: false, permissions } }),
  );
  await installBuiltInRoles();
  const role = await db().role.findUnique({ where: { name: "firewall" }, include: { permissions: true } });
  expect(role).toMatchObject({ builtIn: false, permissions: [{ permission: "reports.read" }] });
  expect(await takenRoleWarnings()).toMatchObject([{ advice: expect.stringContaining("blocks.read") }]);
});
