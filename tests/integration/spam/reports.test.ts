import { expect, test } from "vitest";
import { parseNetwork } from "@/lib/address";
import { db, transaction } from "@/lib/db";
import { clearReport, clearReports, unblockAddress } from "@/lib/spam/reports/clear-reports";
import { showReport } from "@/lib/spam/reports/find-report";
import { createSite } from "@/lib/sites/create-site";
import {
  actingAs,
  block,
  castTimes,
  isBlocked,
  openDoorward,
  operator,
  page,
  reports,
} from "../../support/in-process";

const addresses = async (input, auth = operator) =>
  (await reports(input, auth)).map((report) => report.ip ?? report.maskedIp);

test.each(["newest", "oldest", "counter", "address"])(
  "paging by %s gives each report once, in order",
  async (sort) => {
    await openDoorward();
    for (const host of [5, 3, 9, 1, 3, 7, 3, 9, 20]) await block(`198.51.100.${host}`);
    const paged = [];
    let cursor;
    do {
      const next = await page({ sort, limit: 2, cursor });
      paged.push(...next.data.map(({ ip }) => Number(ip!.split(".")[3])));
      cursor = next.nextCursor;
    } while (cursor !== null);
    const order = {
      newest: [20, 7, 1, 9, 3, 5],
      oldest: [5, 3, 9, 1, 7, 20],
      counter: [3, 9, 20, 7, 1, 5],
      address: [1, 3, 5, 7, 9, 20],
    };
    expect(paged).toEqual(order[sort]);
  },
);

test("a cursor that is made up, or from another order, is refused", async () => {
  await openDoorward();
  await block("198.51.100.1");
  await block("198.51.100.2");
  await expect(page({ cursor: "nonsense" })).rejects.toThrow("cursor:");
  await expect(page({ sort: "counter", cursor: (await page({ limit: 1 })).nextCursor })).rejects.toThrow(
    "cursor:",
  );
});

test("search finds the range that covers an address, what lies in a range, a reference and text as typed", async () => {
  await openDoorward();
  await block("198.51.100.0/25", { reason: "100% Spam" });
  const { id } = await block("198.51.100.200", { reason: "a_b c:\\d" });
  await block("2001:db8::/48", { reason: "axb 100" });
  expect(await addresses({ q: "::ffff:198.51.100.9" })).toEqual(["198.51.100.0/25"]);
  expect(await addresses({ q: "198.51.0.0/16" })).toEqual(["198.51.100.200", "198.51.100.0/25"]);
  expect(await addresses({ q: "2001:DB8:0:7::1" })).toEqual(["2001:db8::/48"]);
  expect(await addresses({ q: "100.20" })).toEqual(["198.51.100.200"]);
  expect(await addresses({ q: `R-${id}` })).toEqual(["198.51.100.200"]);
  for (const q of ["%", "0% sPAM"]) expect(await addresses({ q })).toEqual(["198.51.100.0/25"]);
  for (const q of ["a_b", "\\"]) expect(await addresses({ q })).toEqual(["198.51.100.200"]);
});

test("a viewer reads no address or abuser id, and cannot search or sort by one", async () => {
  await openDoorward();
  await castTimes(11, "203.0.113.77", { abuserId: "user-7" });
  const viewer = actingAs("viewer");
  const [report] = await reports({}, viewer);
  expect(report).toMatchObject({ maskedIp: "203.0.113.0/24" });
  expect(Object.keys(report!).filter((name) => /^(ip|abuserId|rangeKey)$/.test(name))).toEqual([]);
  expect(await showReport(viewer, report!)).toEqual(report);
  for (const q of ["203.0.113.77", "203.0.113.78", "203.0.113.128/25"])
    expect(await reports({ q }, viewer)).toHaveLength(1);
  for (const q of ["113.77", "user-7"]) expect(await reports({ q }, viewer)).toEqual([]);
  await expect(page({ sort: "address" }, viewer)).rejects.toThrow("reports.readAddresses");
});

test("a role on one site neither sees nor clears another's reports", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  const report = await block("203.0.113.7");
  const moderator = actingAs("moderator", "shop");
  expect(await reports({ site: "shop" }, moderator)).toEqual([]);
  await expect(reports({ site: "default" }, moderator)).rejects.toThrow("reports.read");
  await expect(showReport(moderator, report)).rejects.toMatchObject({ status: 404 });
  await expect(clearReport(moderator, report)).rejects.toMatchObject({ status: 404 });
  await expect(clearReport(actingAs("viewer"), report)).rejects.toThrow("reports.clear");
  expect([await isBlocked("203.0.113.7"), await isBlocked("203.0.113.7", "shop")]).toEqual([true, false]);
});

test("clearing many is all or nothing, safe to repeat, and audited", async () => {
  await openDoorward();
  const ids = [(await block("192.0.2.1")).id, (await block("192.0.2.2")).id];
  await expect(clearReports(operator, { ids: [...ids, "99999999999"] })).rejects.toMatchObject({
    status: 404,
  });
  expect(await reports()).toHaveLength(2);
  expect((await clearReports(operator, { ids })).toSorted()).toEqual(ids);
  expect(await clearReports(operator, { ids })).toEqual([]);
  expect(await db().auditEvent.count({ where: { action: "spamReport.clear", actor: "test" } })).toBe(2);
});

test("a second block by hand joins the first and never shortens it", async () => {
  await openDoorward();
  const first = await block("192.0.2.1", { duration: "1h", reason: "Forms" });
  expect(await block("192.0.2.1", { duration: "1s" })).toEqual({ ...first, counter: 2 });
  expect(await block("192.0.2.1")).toMatchObject({ id: first.id, expiresAt: null, reason: "Forms" });
});

test("unblocking an address clears its /64 but only names a wider range", async () => {
  await openDoorward();
  await castTimes(11, "2001:db8:0:1::5");
  await block("2001:db8::/48");
  expect(await unblockAddress(operator, { ip: parseNetwork("2001:db8:0:1::5")! })).toEqual({
    cleared: 1,
    stillBlockedBy: ["2001:db8::/48"],
  });
});

test("a block does not join the hidden row of an import that is under way", async () => {
  await openDoorward();
  const first = await block("192.0.2.1");
  const batch = { siteId: "default", fileName: "a.csv", format: "csv", createdBy: "test" };
  await transaction((tx) =>
    tx.spamReport.update({ where: { id: Number(first.id) }, data: { import: { create: batch } } }),
  );
  const second = await block("192.0.2.1");
  expect([await reports(), await isBlocked("192.0.2.1")]).toEqual([[second], true]);
});
