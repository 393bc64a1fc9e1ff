import { afterEach, expect, test, vi } from "vitest";
import { parseInput } from "@/lib/config/fields";
import { db, transaction } from "@/lib/db";
import {
  allowAddress,
  allowInput,
  allowReportedAddress,
  listAllowRules,
  removeAllowRule,
} from "@/lib/spam/allow/allow-rules";
import { addNote } from "@/lib/spam/reports/add-note";
import { changeExpiry, widenReport } from "@/lib/spam/reports/amend-report";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { overviewOf } from "@/lib/spam/stats/overview";
import { reportDetails } from "@/lib/spam/reports/report-details";
import { restoreReports } from "@/lib/spam/reports/restore-reports";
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
} from "../../support/in-process";

const IP = "203.0.113.7";
const HOUR = 3_600_000;
const allow = (ip: string, more = {}) => allowAddress(operator, parseInput(allowInput, { ip, ...more }));
afterEach(() => void vi.useRealTimers());

test("an allow rule beats every report on its own site, and stops the counting, until it expires", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  for (const site of ["default", "shop"]) await block("203.0.0.0/16", { site });
  await block(IP);
  await allow("203.0.113.0/24", { duration: "1h", note: "Office" });
  expect([await isBlocked(IP), await isBlocked("203.0.114.1"), await isBlocked(IP, "shop")]).toEqual([
    false,
    true,
    true,
  ]);
  expect(await castTimes(12, IP)).toEqual({ blocked: false, filed: false, remaining: 10 });
  vi.setSystemTime(Date.now() + HOUR);
  expect(await isBlocked(IP)).toBe(true);
});

test("allowing a report's address needs the permission, and removing the rule blocks it again", async () => {
  await openDoorward();
  const report = await block(IP);
  await expect(allowReportedAddress(actingAs("moderator"), report)).rejects.toThrow("allowRules.manage");
  await allowReportedAddress(operator, { id: report.id, note: "Ours" });
  expect(await isBlocked(IP)).toBe(false);
  expect((await listAllowRules(actingAs("admin", "shop"), { siteId: "default" })).data).toEqual([]);
  const [rule] = (await listAllowRules(operator, { siteId: "default" })).data;
  await removeAllowRule(operator, rule!);
  expect(await isBlocked(IP)).toBe(true);
});

test("an expiry can be shortened and lifted, but not once the report has ended", async () => {
  await openDoorward();
  const { id } = await block(IP);
  await changeExpiry(operator, { id, duration: HOUR });
  await changeExpiry(operator, { id });
  vi.setSystemTime(Date.now() + 2 * HOUR);
  expect(await isBlocked(IP)).toBe(true);
  await changeExpiry(operator, { id, duration: HOUR });
  vi.setSystemTime(Date.now() + HOUR);
  expect(await isBlocked(IP)).toBe(false);
  await expect(changeExpiry(operator, { id })).rejects.toThrow("has ended");
});

test("widening blocks the range for as long as the report", async () => {
  await openDoorward();
  vi.setSystemTime(Date.now());
  const { id, expiresAt } = await block(IP, { duration: "4h" });
  expect(await widenReport(operator, { id, prefix: 24 })).toMatchObject({ ip: "203.0.113.0/24", expiresAt });
  expect(await isBlocked("203.0.113.200")).toBe(true);
  await expect(widenReport(operator, { id, prefix: 32 })).rejects.toThrow("prefix: must be shorter than /32");
});

test("a clear can be undone, unless the address has been reported again", async () => {
  await openDoorward();
  const report = await block(IP);
  await clearReport(operator, report);
  await restoreReports(operator, { ids: [report.id] });
  expect([await reports(), await isBlocked(IP)]).toEqual([[report], true]);
  await clearReport(operator, report);
  await block(IP);
  await expect(restoreReports(operator, { ids: [report.id] })).rejects.toThrow("filed again");
});

test("a report's details hold its attempts, history, notes and abuser link; a viewer gets only the attempts", async () => {
  await openDoorward();
  await transaction((tx) => tx.site.updateMany({ data: { abuserUrl: "https://example.com/users/{id}" } }));
  await castTimes(11, IP, { abuserId: "a/b?c" });
  const { id } = (await reports())[0]!;
  await block("203.0.113.0/25");
  await addNote(operator, { id, text: `Seen at ${IP}` });
  expect(await reportDetails(operator, { id })).toMatchObject({
    evidence: { limit: 10, windowSeconds: 60, attempts: 11, times: { length: 11 } },
    address: {
      abuserUrl: "https://example.com/users/a%2Fb%3Fc",
      history: [{ ip: "203.0.113.0/25" }],
      notes: { data: [{ author: "test" }] },
    },
  });
  expect(JSON.stringify(await reportDetails(actingAs("viewer"), { id }))).not.toMatch(
    /113\.7|\/25|a%2Fb|a\/b/,
  );
});

test("the overview counts one site's reports in the period", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  vi.setSystemTime(Date.parse("2030-01-01T12:30:00Z"));
  await block("192.0.2.1");
  vi.setSystemTime(Date.parse("2030-01-03T12:30:00Z"));
  for (const ip of [IP, "203.0.113.8"]) await castTimes(11, ip);
  await block("198.51.100.1");
  await block("198.51.100.2", { site: "shop" });
  await cast("198.51.100.3");

  const day = await overviewOf(actingAs("viewer", "default"), { siteId: "default" }, "24h");
  expect(day).toMatchObject({
    active: 4,
    ranges: [
      { name: "203.0.113.0/24", reports: 2 },
      { name: "198.51.100.0/24", reports: 1 },
    ],
    watches: [
      { name: "default", reports: 2 },
      { name: "manual", reports: 1 },
    ],
  });
  expect(day.series.filter(({ reports }) => reports > 0)).toMatchObject([
    { start: Date.parse("2030-01-03T12:00:00Z"), reports: 3 },
  ]);
  await expect(overviewOf(actingAs("viewer", "shop"), { siteId: "default" }, "7d")).rejects.toThrow(
    "reports.read",
  );
  expect(await db().spamReport.count()).toBe(5);
});
