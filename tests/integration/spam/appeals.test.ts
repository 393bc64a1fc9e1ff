import { expect, test } from "vitest";
import { parseAddress } from "@/lib/address";
import { db, transaction } from "@/lib/db";
import { undoImport } from "@/lib/lists/imports/undo-import";
import { acceptAppeal, declineAppeal } from "@/lib/spam/appeals/answer-appeal";
import { appealStatus, fileAppeal, visitorsBlock } from "@/lib/spam/appeals/file-appeal";
import { appealQueue, countOpenAppeals, listAppeals } from "@/lib/spam/appeals/list-appeals";
import { settleEndedAppeals } from "@/lib/spam/appeals/open-appeals";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { expireReports } from "@/lib/spam/reports/expire-reports";
import { restoreReports } from "@/lib/spam/reports/restore-reports";
import { createSite } from "@/lib/sites/create-site";
import { NO_ORIGIN } from "@/policies";
import { actingAs, block, isBlocked, openDoorward, operator, reports } from "../../support/in-process";
import { importText } from "../lists/importing";

const IP = "203.0.113.7";
const appeal = (ip: string, site?: string) =>
  fileAppeal({ address: parseAddress(ip)!, isProxy: false }, NO_ORIGIN, { site, message: "Please" });
const queue = async (siteId = "default", auth = operator) =>
  (await appealQueue(auth, { site: siteId })).data.map(({ appeal }) => appeal);
const statuses = async () =>
  (await listAppeals(operator, { status: "all" })).data.map(({ status }) => status);
async function runOut(ip: string) {
  await transaction((tx) => tx.spamReport.updateMany({ where: { ip }, data: { expiresAt: new Date(0) } }));
  await expireReports();
  await settleEndedAppeals();
}

test("each visitor of a range has one open appeal, and hears of no other", async () => {
  await openDoorward();
  await block("203.0.0.0/16");
  await block("2001:db8::/32");
  const senders = [IP, IP, "203.0.113.8", "2001:db8::1", "2001:db8::2", "2001:db8:0:1::1"];
  const results = await Promise.allSettled(senders.map((ip) => appeal(ip)));
  expect(results.filter(({ status }) => status === "fulfilled")).toHaveLength(4);
  expect(await queue()).toHaveLength(4);

  const statusOf = async (ip: string) =>
    appealStatus((await visitorsBlock(parseAddress(ip)!))!, parseAddress(ip)!);
  expect(await Promise.all([IP, "2001:db8::3", "203.0.113.9"].map(statusOf))).toEqual([
    "open",
    "open",
    undefined,
  ]);
});

test("accepting an appeal lets in that visitor, under every report, and nobody else", async () => {
  await openDoorward();
  for (const range of ["203.0.0.0/16", "203.0.113.0/24", IP]) await block(range);
  for (const ip of [IP, "203.0.113.8"]) await appeal(ip);
  expect(await acceptAppeal(operator, (await queue())[0]!)).toMatchObject({ ip: IP, status: "accepted" });
  expect([await isBlocked(IP), await isBlocked("203.0.113.8"), await isBlocked("203.0.1.1")]).toEqual([
    false,
    true,
    true,
  ]);
  expect(await queue()).toMatchObject([{ ip: "203.0.113.8" }]);
});

test("an appeal that release 0.1.0 stored is still its visitor's one", async () => {
  await openDoorward();
  const reportId = Number((await block("2001:db8::/32")).id);
  await transaction((tx) => tx.appeal.create({ data: { reportId, ip: "2001:db8::1", message: "Old" } }));
  await expect(appeal("2001:db8::2")).rejects.toThrow("already waiting");
  await acceptAppeal(operator, (await queue())[0]!);
  expect([await isBlocked("2001:db8::2"), await isBlocked("2001:db8:1::2")]).toEqual([false, true]);
});

test("an address that is not blocked on that site cannot appeal", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  await block(IP);
  for (const site of ["shop", "nowhere"]) await expect(appeal(IP, site)).rejects.toThrow("is not blocked");
});

test("declining keeps the block and allows a new appeal; accepting lifts it", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  await block(IP, { site: "shop" });
  const moderator = actingAs("moderator", "shop");
  await appeal(IP, "shop");
  const [first] = await queue("shop", moderator);
  for (const other of [actingAs("moderator", "default"), actingAs("viewer")]) {
    await expect(queue("shop", other)).rejects.toThrow("appeals.answer");
    await expect(acceptAppeal(other, first!)).rejects.toMatchObject({ status: 404 });
  }
  await declineAppeal(moderator, first!);
  await expect(acceptAppeal(moderator, first!)).rejects.toThrow("declined already");
  expect(await isBlocked(IP, "shop")).toBe(true);

  await appeal(IP, "shop");
  await acceptAppeal(moderator, (await queue("shop"))[0]!);
  expect([await isBlocked(IP, "shop"), await queue("shop")]).toEqual([false, []]);
});

test("clearing a report answers its appeal, and restoring it opens the appeal again", async () => {
  await openDoorward();
  const report = await block(IP);
  await appeal(IP);
  await clearReport(operator, report);
  expect(await queue()).toEqual([]);
  await restoreReports(operator, { ids: [report.id] });
  expect(await queue()).toMatchObject([{ status: "open", answeredBy: null }]);
});

test("an appeal leaves the queue for the history when its ban runs out", async () => {
  await openDoorward();
  await block(IP);
  await appeal(IP);
  await transaction((tx) => tx.spamReport.updateMany({ data: { expiresAt: new Date(0) } }));
  const site = { siteId: "default" };
  expect([await queue(), await countOpenAppeals(operator, site)]).toEqual([[], 0]);
  await runOut(IP);
  expect((await listAppeals(operator, { status: "answered" })).data).toMatchObject([{ status: "lapsed" }]);
  await expect(acceptAppeal(operator, { id: 1 })).rejects.toThrow("its block has ended");
});

test.each([
  ["is cleared", (id: string) => clearReport(operator, { id })],
  ["runs out", () => runOut(IP)],
  ["is undone", async () => undoImport(operator, await db().importBatch.findFirstOrThrow())],
])("an appeal stays open when its report %s and a wider one still blocks", async (_how, end) => {
  await openDoorward();
  await importText(`${IP}\n`);
  const [own] = await reports();
  const wider = await block("203.0.113.0/24", { duration: "1h" });
  await appeal(IP);
  expect(await queue()).toMatchObject([{ reportId: Number(own!.id) }]);
  await end(own!.id);
  expect(await queue()).toMatchObject([{ status: "open", reportId: Number(wider.id) }]);
});

test("restoring a range does not reopen the appeal of a visitor who has a pass", async () => {
  await openDoorward();
  const range = await block("203.0.113.0/24");
  for (const ip of [IP, "203.0.113.8"]) await appeal(ip);
  await acceptAppeal(operator, { id: 1 });
  await clearReport(operator, range);
  expect(await statuses()).toEqual(["accepted", "accepted"]);
  await restoreReports(operator, { ids: [range.id] });
  expect([await statuses(), await isBlocked(IP)]).toEqual([["open", "accepted"], false]);
});

test("more appeals than one transaction settles are all accepted after their range is cleared", async () => {
  await openDoorward();
  const range = await block("203.0.113.0/24");
  const data = Array.from({ length: 130 }, (_, n) => ({
    reportId: Number(range.id),
    ip: `203.0.113.${n}`,
    message: "Me",
  }));
  await transaction((tx) => tx.appeal.createMany({ data }));
  await clearReport(operator, range);
  await settleEndedAppeals();
  expect(await db().appeal.count({ where: { status: "accepted" } })).toBe(130);
});

test("the badge counts the open appeals of all one's sites, and of no other", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  for (const site of ["default", "shop"]) {
    await block(IP, { site });
    await appeal(IP, site);
  }
  const callers = [operator, actingAs("moderator", "shop"), actingAs("viewer")];
  expect(await Promise.all(callers.map((auth) => countOpenAppeals(auth)))).toEqual([2, 1, 0]);
});

test("appeals count on their own watch, which cuts them off", async () => {
  await openDoorward();
  await block(IP);
  await appeal(IP);
  for (let tries = 0; tries < 5; tries++) await expect(appeal(IP)).rejects.toThrow("already waiting");
  await expect(appeal(IP)).rejects.toThrow("Too many appeals");
  expect(await reports({ watch: "appeal" })).toMatchObject([{ ip: IP }]);
});
