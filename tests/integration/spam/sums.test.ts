import { expect, onTestFinished, test, vi } from "vitest";
import { db, transaction } from "@/lib/db";
import { clearReports } from "@/lib/spam/reports/clear-reports";
import { expireReports } from "@/lib/spam/reports/expire-reports";
import { restoreReports } from "@/lib/spam/reports/restore-reports";
import { eraseAppealEmails, pruneReports } from "@/lib/spam/reports/retention";
import { block, castTimes, openDoorward, operator, watch } from "../../support/in-process";
import { newImport, newReport } from "../access/records";
import { expectRightSums } from "./sums";

const DAY = 86_400_000;
const pass = (days: number) => vi.setSystemTime(Date.now() + days * DAY);

async function open(env = {}) {
  await openDoorward({ env });
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
}

test("the overview agrees with the reports, whatever is done to them and however time passes", async () => {
  await open({ DOORWARD_REPORT_RETENTION: "2d" });
  await watch("default", { limit: 1, window: "1m", ban: "1h" });
  const importId = Number(await newImport("default"));
  const ids = [(await block("198.51.100.1")).id];
  const setImport = (status: string) => transaction((tx) => tx.importBatch.updateMany({ data: { status } }));
  const steps = [
    () => Promise.all([1, 2, 3].map((host) => castTimes(3, `203.0.113.${host}`))),
    () => Promise.all([1, 2, 3].map(() => newReport("default", { importId }))),
    () => clearReports(operator, { ids }),
    () => restoreReports(operator, { ids }),
    () => setImport("undoing"),
    async () => {
      const { id } = await db().spamReport.findFirstOrThrow({ where: { importId } });
      await transaction((tx) => tx.spamReport.update({ where: { id }, data: { importId: null } }));
    },
    () => transaction((tx) => tx.spamReport.deleteMany({ where: { importId } })),
    () => pass(1.5),
    () => expireReports(),
    () => block("203.0.113.200"),
    () => pass(-1.5),
    () => pass(5),
    () => pruneReports(),
    () => pass(27),
  ];
  for (const step of steps) {
    await step();
    await expectRightSums("default");
  }
});

test.each([
  [{}, 4, 2],
  [{ DOORWARD_REPORT_RETENTION: "30d" }, 3, 2],
  [{ DOORWARD_APPEAL_EMAIL_RETENTION: "30d" }, 4, 1],
])("with the retention %o, %i reports and %i emails stay", async (env, reports, emails) => {
  await open(env);
  const ago = (days: number) => new Date(Date.now() - days * DAY);
  const reportId = Number(await newReport("default", { createdAt: ago(99) }));
  await newReport("default", { createdAt: ago(99), expiresAt: ago(-1) });
  for (const days of [29, 31]) {
    await newReport("default", { status: "cleared", open: null, createdAt: ago(99), endedAt: ago(days) });
    const data = { reportId, ip: "192.0.2.1", message: "", email: "a@example.com", createdAt: ago(days) };
    await transaction((tx) => tx.appeal.create({ data }));
  }
  await pruneReports();
  await eraseAppealEmails();
  const withEmail = await db().appeal.count({ where: { email: { not: null } } });
  expect([await db().spamReport.count(), withEmail, await db().appeal.count()]).toEqual([reports, emails, 2]);
});
