import { expect, test } from "vitest";
import { db, transaction } from "@/lib/db";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { createSite } from "@/lib/sites/create-site";
import {
  actingAs,
  block,
  castTimes,
  isBlocked,
  openDoorward,
  operator,
  reports,
  watch,
} from "../../support/in-process";
import { importText, listOf } from "./importing";

const HOUR = 3_600_000;

test("each entry is imported, a duplicate or skipped, and a dry run says the same and writes nothing", async () => {
  await openDoorward({
    env: {
      DOORWARD_SMTP_URL: "smtp://127.0.0.1:1",
      DOORWARD_MAIL_FROM: "doorward@example.com",
      DOORWARD_ADMIN_EMAILS: "admin@example.com",
    },
  });
  await block("192.0.2.1");
  const text = [
    "ip,reason,expires",
    "192.0.2.1,blocked by hand,",
    "192.0.2.2,new,",
    "10.0.0.0/8,private,",
    "::ffff:192.0.2.2,another spelling,",
    "192.0.2.3,over,2001-01-01",
    "198.51.100.0/24,a range,2999-01-01",
  ].join("\n");
  const expected = {
    imported: 2,
    duplicates: 2,
    skipped: [
      { line: 4, reason: "10.0.0.0/8 touches private address space." },
      { line: 6, reason: "It expired at 2001-01-01T00:00:00.000Z." },
    ],
  };

  expect(await importText(text, { dryRun: true })).toEqual(expected);
  expect([await db().spamReport.count(), await db().importBatch.count()]).toEqual([1, 0]);

  expect(await importText(text)).toEqual(expected);
  expect([
    await isBlocked("192.0.2.2"),
    await isBlocked("198.51.100.9"),
    await isBlocked("192.0.2.3"),
  ]).toEqual([true, true, false]);
  expect(await reports({ source: "import" })).toMatchObject([
    { ip: "198.51.100.0/24", watch: "import", expiresAt: "2999-01-01T00:00:00.000Z", enforced: true },
    { ip: "192.0.2.2", maskedIp: "192.0.2.0/24", reason: "new", expiresAt: null },
  ]);
  expect(await db().auditEvent.findMany({ where: { action: "importBatch.create" } })).toMatchObject([
    { details: { fileName: "list.txt", format: "csv", imported: 2, duplicates: 2, skipped: 2 } },
  ]);
  expect(await db().outboxMail.count()).toBe(0);
  expect(await importText(text)).toEqual({ ...expected, imported: 0, duplicates: 4 });
});

test("of an address that repeats in the file the longest ban is kept, and a repeat adds nothing", async () => {
  await openDoorward();
  const text = "ip,duration\n192.0.2.1,1h\n192.0.2.1,4h\n192.0.2.1,2h\n192.0.2.2,1h\n192.0.2.2,\n";
  expect(await importText(text)).toEqual({ imported: 2, duplicates: 3, skipped: [] });
  const [second, first] = await reports();
  expect(Date.parse(first!.expiresAt!) - Date.parse(first!.createdAt)).toBe(4 * HOUR);
  expect(second!.expiresAt).toBeNull();
  expect(await importText(text)).toEqual({ imported: 0, duplicates: 5, skipped: [] });
});

test("a report that ends sooner, only observes, has ended or is wider makes no duplicate", async () => {
  await openDoorward();
  await watch("quiet", { limit: 1, window: "1m", observe: true });
  await block("192.0.2.1", { duration: "1h" });
  await castTimes(2, "192.0.2.2", { watch: "quiet" });
  await clearReport(operator, await block("192.0.2.3"));
  await block("198.51.100.0/24");
  expect(await importText("192.0.2.1\n192.0.2.2\n192.0.2.3\n198.51.100.1")).toEqual({
    imported: 4,
    duplicates: 0,
    skipped: [],
  });
});

test("an entry that an earlier import blocks for a shorter time is skipped and says so", async () => {
  await openDoorward();
  await importText("ip,duration\n192.0.2.1,1h");
  const { id, expiresAt } = (await reports())[0]!;
  expect(await importText("192.0.2.1")).toEqual({
    imported: 0,
    duplicates: 0,
    skipped: [
      { line: 1, reason: expect.stringContaining(`R-${id} already blocks it, but only until ${expiresAt}`) },
    ],
  });
});

test("an imported ban that ran out while no server marked it makes room for a new one", async () => {
  await openDoorward();
  await importText("192.0.2.1");
  await transaction((tx) => tx.spamReport.updateMany({ data: { expiresAt: new Date(1000) } }));
  expect(await importText("192.0.2.1")).toMatchObject({ imported: 1 });
  expect((await reports({ status: "all" })).map(({ status }) => status)).toEqual(["active", "expired"]);
});

test("another tool's overlong or garbled reason is mended and its address still blocked", async () => {
  await openDoorward();
  await importText(
    JSON.stringify([
      { ip: "192.0.2.1", reason: "é".repeat(900) },
      { ip: "192.0.2.2", reason: "half \ud83d" },
    ]),
  );
  expect((await reports()).map(({ reason }) => reason)).toEqual(["half \uFFFD", `${"é".repeat(499)}…`]);
});

test("a list too long to sort in memory has its repeats found and its skipped lines in order", async () => {
  await openDoorward();
  const text = listOf(30_000) + "nonsense\n".repeat(20_000) + listOf(15_000, 20_000);
  const { imported, duplicates, skipped } = await importText(text, { dryRun: true });
  expect([imported, duplicates]).toEqual([35_000, 10_000]);
  expect(skipped.map(({ line }) => line)).toEqual(Array.from({ length: 20_000 }, (_, n) => 30_001 + n));
});

test("only someone who may import on a site can, and the reports stay on that site", async () => {
  await openDoorward();
  await createSite(operator, { slug: "shop" });
  const moderator = actingAs("moderator", "shop");
  for (const auth of [actingAs("viewer"), moderator]) {
    await expect(importText("192.0.2.1", { auth, dryRun: true })).rejects.toMatchObject({
      name: "NotAuthorizedError",
    });
  }
  await expect(importText("192.0.2.1", { site: "nowhere" })).rejects.toThrow('there is no site "nowhere"');
  await importText("192.0.2.1", { auth: moderator, site: "shop" });
  expect([await isBlocked("192.0.2.1", "shop"), await isBlocked("192.0.2.1")]).toEqual([true, false]);
});
