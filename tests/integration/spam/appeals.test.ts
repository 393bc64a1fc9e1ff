import { expect, test } from "vitest";
import { parseAddress } from "@/lib/address";
import { acceptAppeal, declineAppeal } from "@/lib/spam/appeals/answer-appeal";
import { fileAppeal } from "@/lib/spam/appeals/file-appeal";
import { listAppeals } from "@/lib/spam/appeals/list-appeals";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { createSite } from "@/lib/spam/sites/create-site";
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

test("clearing a report answers its appeal", async () => {
  await openDoorward();
  const report = await block(IP);
  await appeal(IP);
  await clearReport(operator, report);
  expect(await queue()).toEqual([]);
});

test("appeals count on their own watch, which cuts them off", async () => {
  await openDoorward();
  await block(IP);
  await appeal(IP);
  for (let tries = 0; tries < 5; tries++) await expect(appeal(IP)).rejects.toThrow("already waiting");
  await expect(appeal(IP)).rejects.toThrow("Too many appeals");
  expect(await reports({ watch: "appeal" })).toMatchObject([{ ip: IP }]);
});
