import { randomInt } from "node:crypto";
import { afterEach, expect, test, vi } from "vitest";
import { parseNetwork } from "@/lib/address";
import { db } from "@/lib/db";
import { undoImport } from "@/lib/lists/imports/undo-import";
import { createSite } from "@/lib/sites/create-site";
import { letIn } from "@/lib/spam/addresses/let-in";
import { lookUpAddress } from "@/lib/spam/addresses/look-up-address";
import { prunePasses, revokePass } from "@/lib/spam/addresses/passes";
import { clearAndCheck } from "@/lib/spam/addresses/still-blocked";
import { unblockAddress } from "@/lib/spam/reports/clear-reports";
import { STORE_SETUPS } from "../../support/attempt-stores";
import {
  actingAs,
  block,
  castTimes,
  isBlocked,
  openDoorward,
  operator,
  watch,
} from "../../support/in-process";
import { allow, effective, FeedReader } from "../enforce/readers";
import { importText } from "../lists/importing";

const [IP, NEIGHBOUR, RANGE] = ["203.0.113.7", "203.0.113.8", "203.0.113.0/24"];

const admit = (ip: string, site?: string, auth = operator) => letIn(auth, { ip: parseNetwork(ip)!, site });
const lookUp = (ip: string, auth = operator) => lookUpAddress(auth, { ip: parseNetwork(ip)! });
const why = async (ip: string) => (await lookUp(ip)).sites[0]!;

afterEach(() => void vi.useRealTimers());

test("a pass is for the reports of the moment: a later one blocks, and only until it ends", async () => {
  await openDoorward();
  vi.useFakeTimers({ toFake: ["Date"] });
  await watch("default", { limit: 2, window: "1m", ban: "5m" });
  await importText(`${RANGE}\n`);
  await castTimes(2, IP);
  expect(await admit(IP)).toEqual([{ site: "default", cleared: 0, passes: 1 }]);
  expect([await admit(IP), await isBlocked(IP), await isBlocked(NEIGHBOUR)]).toEqual([[], false, true]);

  expect(await castTimes(2, IP)).toMatchObject({ blocked: false, remaining: 0 });
  expect(await castTimes(1, IP)).toMatchObject({ blocked: true, filed: true });
  vi.setSystemTime(Date.now() + 301_000);
  expect(await isBlocked(IP)).toBe(false);

  // On the very range that the pass is for, and shorter than the report that it is for.
  await block(RANGE, { duration: "1m" });
  expect([await isBlocked(IP), (await why(IP)).summary]).toEqual([
    true,
    expect.stringContaining("earlier report only"),
  ]);
  vi.setSystemTime(Date.now() + 61_000);
  expect(await isBlocked(IP)).toBe(false);

  await revokePass(operator, await db().pass.findFirstOrThrow());
  expect(await isBlocked(IP)).toBe(true);
});

test("an IPv6 visitor is their /64, and a range is no visitor", async () => {
  await openDoorward();
  for (const range of ["2001:db8::/32", "2001:db8::/64", "2001:db8::2"]) await block(range);
  expect(await admit("2001:db8::1")).toEqual([{ site: "default", cleared: 2, passes: 1 }]);
  expect([await isBlocked("2001:db8::2"), await isBlocked("2001:db8:0:1::")]).toEqual([false, true]);
  for (const range of ["2001:db8::/63", "203.0.113.6/31"])
    await expect(admit(range)).rejects.toThrow("more than one visitor");
});

test("without a site it acts on those where the caller may clear, and on no other", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  for (const site of ["default", "shop"]) await block(RANGE, { site });
  await expect(admit(IP, undefined, actingAs("viewer"))).rejects.toThrow("reports.clear");
  await admit(IP, undefined, actingAs("moderator", "shop"));
  expect((await lookUp(IP)).sites).toMatchObject([
    { site: "default", blocked: true },
    { site: "shop", blocked: false },
  ]);
  expect((await lookUp(IP, actingAs("moderator", "shop"))).sites).toMatchObject([{ site: "shop" }]);
});

test("a pass goes with its report, and firewalls then get whole ranges again", async () => {
  await openDoorward();
  await importText(`${RANGE}\n`);
  await admit(IP);
  const reader = new FeedReader(100);
  await block("203.0.0.0/16");
  expect([...(await reader.catchUp()).keys()]).toContain(IP);
  await undoImport(operator, await db().importBatch.findFirstOrThrow());
  await prunePasses();
  expect([...(await reader.catchUp()).keys()]).toEqual(["203.0.0.0/16"]);
  expect([await effective("plain"), await db().pass.count()]).toEqual(["203.0.0.0/16\n", 0]);
});

test("clearing says what still blocks, and leaves out what a pass lifts", async () => {
  await openDoorward();
  await block(RANGE);
  await admit(NEIGHBOUR);
  const ids = [(await block(IP)).id, (await block(NEIGHBOUR)).id];
  expect(await clearAndCheck(operator, { ids })).toEqual({
    cleared: ids,
    stillBlocked: [{ site: "default", ip: IP, by: [`R-1 on ${RANGE}`], mayLetIn: true }],
  });
  expect(await unblockAddress(operator, { ip: parseNetwork(NEIGHBOUR)! })).toMatchObject({
    stillBlockedBy: [],
  });
});

test("the lookup says why, in a sentence", async () => {
  await openDoorward();
  await watch("trial", { limit: 0, window: "1m", observe: true });
  const said = async (ip = IP) => (await why(ip)).summary;
  expect(await said()).toBe("Not blocked: no active report covers it.");
  await castTimes(1, IP, { watch: "trial" });
  expect(await said()).toBe(`Not blocked: the watch behind R-1 on ${IP} only observes.`);
  await block(RANGE, { reason: "Form spam" });
  expect(await said()).toBe(
    `Blocked until cleared, because it lies in ${RANGE}, which has the report R-2 (filed by hand: Form spam).`,
  );
  expect(await said("203.0.0.0/16")).toMatch(/^Not blocked as a whole/);
  await admit(IP);
  expect(await said()).toBe(`Not blocked: a pass exempts it from R-2 on ${RANGE}.`);
  await allow(NEIGHBOUR, { note: "The office" });
  expect(await said(NEIGHBOUR)).toContain(
    `the allow rule for ${NEIGHBOUR} lets it in until removed, despite R-2`,
  );
  expect(await why(RANGE)).toMatchObject({
    blocked: true,
    summary: expect.stringContaining("exempts part of it"),
    allowRules: [{ ip: NEIGHBOUR, note: "The office" }],
    passes: [{ ip: IP, reportId: "2" }],
  });
  expect(JSON.stringify(await lookUp(RANGE, actingAs("moderator")))).not.toContain("The office");
});

test.each(Object.entries(STORE_SETUPS))(
  "the lookup reads the counts of the %s store, and adds none",
  async (name, setup) => {
    await openDoorward(setup());
    const ip = `198.18.${randomInt(256)}.${randomInt(256)}`;
    await castTimes(3, ip);
    const counted = [{ watch: "default", count: name === "custom" ? null : 3, limit: 10, windowSeconds: 60 }];
    expect([(await why(ip)).attempts, (await why(ip)).attempts]).toEqual([counted, counted]);
    vi.setSystemTime(Date.now() + 61_000);
    expect((await why(ip)).attempts).toEqual(name === "custom" ? counted : []);
  },
);

test("a viewer gets one answer for every address of a network, with no address in it", async () => {
  await openDoorward();
  await block("203.0.0.0/16");
  await castTimes(11, IP, { abuserId: "mallory" });
  await castTimes(2, NEIGHBOUR);
  await admit("203.0.113.9");
  await allow("203.0.113.10");
  const viewer = actingAs("viewer");
  const [first, ...others] = await Promise.all(
    [7, 8, 9, 10, 11].map((n) => lookUp(`203.0.113.${n}`, viewer)),
  );
  for (const other of others) expect(other).toEqual(first);
  expect(first).toMatchObject({ ip: RANGE, sites: [{ blocked: null, reports: [{ id: "2" }, { id: "1" }] }] });
  expect(JSON.stringify(first)).not.toMatch(/203\.0\.113\.[1-9]|mallory/);
});
