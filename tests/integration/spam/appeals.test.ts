import { expect, test } from "vitest";
import { parseAddress } from "@/lib/address";
import { transaction } from "@/lib/db";
import { acceptAppeal, declineAppeal } from "@/lib/spam/appeals/answer-appeal";
import { appealStatus, fileAppeal, visitorsBlock } from "@/lib/spam/appeals/file-appeal";
import { countOpenAppeals, listAppeals } from "@/lib/spam/appeals/list-appeals";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { restoreReports } from "@/lib/spam/reports/restore-reports";
import { createSite } from "@/lib/sites/create-site";
import { NO_ORIGIN } from "@/policies";
import { actingAs, block, isBlocked, openDoorward, operator, reports } from "../../support/in-process";

const IP = "203.0.113.7";
const appeal = (ip: string, site?: string) =>
  fileAppeal({ address: parseAddress(ip)!, isProxy: false }, NO_ORIGIN, { site, message: "Please" });
const queue = async (siteId = "default", auth = operator) =>
  (await listAppeals(auth, { siteId })).data.map(({ appeal }) => appeal);

test("a report has one open appeal, however many of its addresses send one at once", async () => {
  await openDoorward();
  await block("203.0.113.0/24");
  const results = await Promise.allSettled([1, 2, 3].map((host) => appeal(`203.0.113.${host}`)));
  expect(results.filter(({ status }) => status === "fulfilled")).toHaveLength(1);
  expect(await queue()).toHaveLength(1);
});

test("an address that is not blocked on that site cannot appeal", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  await block(IP);
  for (const site of ["shop", "nowhere"]) await expect(appeal(IP, site)).rejects.toThrow("is not blocked");
});

test("declining keeps the block and allows a new appeal; accepting clears the report", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  await block(IP, { site: "shop" });
  const moderator = actingAs("moderator", "shop");
  await appeal(IP, "shop");
  const [first] = await queue("shop", moderator);
  for (const other of [actingAs("moderator", "default"), actingAs("viewer")]) {
    expect(await queue("shop", other)).toEqual([]);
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
  expect((await listAppeals(operator, site, { status: "answered" })).data).toHaveLength(1);
});

test("a visitor whom a second report blocks learns that the first appeal was accepted", async () => {
  await openDoorward();
  await block(IP);
  await block("203.0.113.0/24");
  await appeal(IP);
  await acceptAppeal(operator, (await queue())[0]!);
  const address = parseAddress(IP)!;
  const second = (await visitorsBlock(address))!;
  expect(await appealStatus(second, address)).toBe("accepted");
  expect(await appealStatus(second, parseAddress("203.0.113.8")!)).toBeUndefined();
});

test("appeals count on their own watch, which cuts them off", async () => {
  await openDoorward();
  await block(IP);
  await appeal(IP);
  for (let tries = 0; tries < 5; tries++) await expect(appeal(IP)).rejects.toThrow("already waiting");
  await expect(appeal(IP)).rejects.toThrow("Too many appeals");
  expect(await reports({ watch: "appeal" })).toMatchObject([{ ip: IP }]);
});
