import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { covers, parseAddress, parseNetwork } from "@/lib/address";
import { db } from "@/lib/db";
import { undoImport } from "@/lib/lists/imports/undo-import";
import { createSite } from "@/lib/sites/create-site";
import { letIn } from "@/lib/spam/addresses/let-in";
import { prunePasses, revokePass } from "@/lib/spam/addresses/passes";
import { standingOf } from "@/lib/spam/addresses/standing";
import { removeAllowRule } from "@/lib/spam/allow/allow-rules";
import { findBlock } from "@/lib/spam/blocklist/effective";
import { changeExpiry } from "@/lib/spam/reports/amend-report";
import { clearReports } from "@/lib/spam/reports/clear-reports";
import { expireReports } from "@/lib/spam/reports/expire-reports";
import { restoreReports } from "@/lib/spam/reports/restore-reports";
import { block, cast, openDoorward, operator, watch } from "../../support/in-process";
import { importText } from "../lists/importing";
import { allow, BOUNCER, decisions, effective, endIn, FeedReader, stream } from "./readers";

afterEach(() => void vi.useRealTimers());

const addressOf = (six: boolean, n: number) => (six ? `2001:db8::${n.toString(16)}` : `203.0.113.${n}`);
const ADDRESSES = [false, true].flatMap((six) => Array.from({ length: 17 }, (_, n) => addressOf(six, n)));

// Sixteen addresses of each family, and mostly of one, so that ranges and holes meet all the time.
const six = fc.nat(5).map((n) => n === 0);
const range = fc
  .tuple(six, fc.nat(15), fc.constantFrom(0, 0, 1, 2, 3, 4))
  .map(([six, n, bits]) => `${addressOf(six, (n >> bits) << bits)}/${(six ? 128 : 32) - bits}`);
const minutes = fc.constantFrom(undefined, 1, 2, 5);
const step = fc.record({
  does: fc.constantFrom(
    ...["block", "block", "block", "allow", "allow", "allow", "disallow", "disallow", "clear", "amend"],
    ...["import", "undo", "cross", "observe", "wait", "wait", "expire"],
    ...["let in", "let in", "let in", "let in", "revoke", "prune", "restore"],
  ),
  range,
  other: range,
  minutes,
  n: fc.nat(15),
  reads: fc.constantFrom("nothing", "nothing", "page", "all"),
});

async function take(site: string, { does, range, other, minutes, n }) {
  const duration = minutes && `${minutes}m`;
  const one = <T>(rows: T[]) => (rows.length > 0 ? [rows[n % rows.length]!] : []);
  const where = { siteId: site };
  const active = async () =>
    one(
      (await db().spamReport.findMany({ where: { ...where, open: true }, orderBy: { id: "asc" } })).filter(
        ({ expiresAt }) => !expiresAt || +expiresAt > Date.now(),
      ),
    ).map(({ id }) => String(id));
  if (does === "block") await block(range, { site, duration });
  if (does === "allow") await allow(range, { site, duration });
  if (does === "disallow")
    for (const rule of one(await db().allowRule.findMany({ where }))) await removeAllowRule(operator, rule);
  if (does === "clear") for (const id of await active()) await clearReports(operator, { ids: [id] });
  if (does === "amend")
    for (const id of await active())
      await changeExpiry(operator, { id, duration: minutes && minutes * 60_000 });
  if (does === "import") await importText(`${range}\n${other}\n`, { site });
  if (does === "undo")
    for (const batch of one(await db().importBatch.findMany({ where }))) await undoImport(operator, batch);
  if (does === "cross" || does === "observe") await cast(addressOf(false, n), { site, watch: does });
  if (does === "let in") await letIn(operator, { site, ip: parseAddress(other.split("/")[0])! });
  if (does === "revoke")
    for (const pass of one(await db().pass.findMany({ where }))) await revokePass(operator, pass);
  if (does === "prune") {
    vi.setSystemTime(Date.now() + 25 * 3_600_000);
    await prunePasses();
  }
  if (does === "restore")
    for (const { id } of one(await db().spamReport.findMany({ where: { ...where, status: "cleared" } })))
      await restoreReports(operator, { ids: [String(id)] }).catch(({ message }) => {
        expect(message).toContain("filed again");
      });
  if (does === "wait") vi.setSystemTime(Date.now() + 61_000);
  if (does === "expire") await expireReports();
}

/** From the rows alone, with none of the code under test. */
async function truth(siteId: string) {
  const reports = await db().spamReport.findMany({ where: { siteId, status: "active", enforced: true } });
  const rules = await db().allowRule.findMany({ where: { siteId } });
  const passes = await db().pass.findMany({ where: { siteId } });
  const inForce = (ip) =>
    reports.filter(
      ({ id }) =>
        !passes.some((pass) => pass.reportId === id && covers(parseNetwork(pass.ip)!, parseAddress(ip)!)),
    );
  const last = (rows, ip) =>
    Math.max(
      ...rows
        .filter((row) => covers(parseNetwork(row.ip)!, parseAddress(ip)!))
        .map(({ expiresAt }) => expiresAt?.getTime() ?? Infinity),
    );
  return ADDRESSES.map((ip) =>
    last(rules, ip) <= Date.now() && last(inForce(ip), ip) > Date.now() ? last(inForce(ip), ip) : null,
  );
}

const endOf = ({ duration }) => (duration === "87600h" ? Infinity : Date.now() + parseInt(duration) * 1000);

test("the gate, the feed, both bouncer routes, the export and `why` give one answer", async () => {
  // An IPv6 visitor is four of the sixteen addresses, so reports and allow rules also lie inside passes.
  await openDoorward({ env: { DOORWARD_IPV6_PREFIX: "126" } });
  vi.useFakeTimers({ toFake: ["Date"] });
  let runs = 0;
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 24 }), async (steps) => {
    const site = `site-${runs++}`;
    await createSite(operator, { slug: site });
    await watch("cross", { site, limit: 0, window: "1m", ban: "3m" });
    await watch("observe", { site, limit: 0, window: "1m", observe: true });
    const [eager, late, bouncer] = [new FeedReader(2, site), new FeedReader(3, site), new Map()];
    const pullBouncer = async () => {
      const answer = await stream({ site }, BOUNCER);
      for (const { value } of answer.deleted) bouncer.delete(value);
      for (const decision of answer.new) bouncer.set(decision.value, endOf(decision));
      expect(new Set([...answer.new, ...answer.deleted].map(({ value }) => value)).size).toBe(
        answer.new.length + answer.deleted.length,
      );
    };
    const answers = (held) => ADDRESSES.map((ip) => endIn(held, ip));

    for (const [index, one] of steps.entries()) {
      await take(site, one);
      if (index === steps.length >> 1) await Promise.all([late.catchUp(), pullBouncer()]);
      if (one.reads === "page") await eager.readPage();
      if (one.reads === "all") expect(answers(await eager.catchUp())).toEqual(await truth(site));
    }

    const expected = await truth(site);
    const gate = ADDRESSES.map((ip) => findBlock(site, parseAddress(ip)!)?.expiresAt ?? null);
    await pullBouncer();
    const exported = JSON.parse(await effective("json", site)).map(({ range, expiresAt }) => [
      range,
      expiresAt ? Date.parse(expiresAt) : Infinity,
    ]);
    const live = await Promise.all(ADDRESSES.map((ip) => decisions({ site, ip })));
    const standings = await Promise.all(ADDRESSES.map((ip) => standingOf(db(), site, parseAddress(ip)!)));
    expect(gate).toEqual(expected);
    expect(
      standings.map(({ blocking: [last] }) => (last ? (last.expiresAt?.getTime() ?? Infinity) : null)),
    ).toEqual(expected);
    expect(live.map((found) => found && endOf(found[0]))).toEqual(expected);
    expect(answers(bouncer)).toEqual(expected);
    expect(answers(new Map(exported))).toEqual(expected);

    // Not only the same answers: those who followed hold the very map that a newcomer gets.
    await expireReports();
    for (const reader of [eager, late, new FeedReader(2, site)])
      expect(await reader.catchUp()).toEqual(new Map(exported));
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 25) });
}, 280_000);
