import { driverSlot, transaction } from "@/lib/db";
import type { Driver } from "@/lib/db/driver";
import { openCore } from "@/lib/server/open-core";
import { listReports } from "@/lib/spam/reports/list-reports";
import { OVERVIEW_PERIODS, overviewOf, type OverviewPeriod } from "@/lib/spam/stats/overview";
import { SORTS } from "@/lib/spam/reports/paging";
import { systemAuth } from "@/policies";
import { installation } from "./data";
import { afterwards, alternate, millisecondsOf, printRatio, type Row } from "./measure";

const CALLS = 10;
const MONTH_MS = 30 * 86_400_000;

/** Made up, in one statement: spread over 30 days and 3 watches, 16 to a network, and one in ten still active. */
function seed(count: number): string {
  return `WITH RECURSIVE numbers(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM numbers WHERE n < ${count - 1})
    INSERT INTO "SpamReport" ("siteId", "watch", "source", "ip", "maskedIp", "rangeKey", "counter", "status", "open", "createdAt")
    SELECT 'default', 'watch-' || (n % 3), 'watch',
      printf('12.%d.%d.%d', n >> 12, (n >> 4) & 255, n & 15), printf('12.%d.%d.0/24', n >> 12, (n >> 4) & 255),
      printf('40c%04x%02x20', n >> 4, n & 15), 1 + n % 7, iif(n % 10 = 0, 'active', 'expired'), iif(n % 10 = 0, 1, NULL),
      ${Date.now() - MONTH_MS} + n * ${MONTH_MS} / ${count}
    FROM numbers`;
}

async function databaseOf(count: number): Promise<Driver> {
  const { settings } = await installation({ DOORWARD_DATABASE_URL: "" });
  await openCore(settings, {});
  const driver = driverSlot.get();
  afterwards(() => driver.close());
  await transaction((tx) => tx.$executeRawUnsafe(seed(count)));
  return driver;
}

async function run(): Promise<void> {
  const [large, small] = [await databaseOf(1_000_000), await databaseOf(100_000)];
  const auth = systemAuth("bench");
  const compare = async (label: string, read: () => Promise<unknown[]>): Promise<void> => {
    const side = (driver: Driver) => async () => {
      driverSlot.set(driver);
      const total = await millisecondsOf(async () => {
        for (let call = 0; call < CALLS; call++)
          if ((await read()).length === 0) throw new Error(`${label} is empty.`);
      });
      return total / CALLS;
    };
    printRatio(label, await alternate(side(large), side(small), 5), " ms", { atMost: 1.5 });
  };
  for (const period of Object.keys(OVERVIEW_PERIODS) as OverviewPeriod[]) {
    for (const view of [{ siteId: "default" }, {}])
      await compare(
        `overview, ${period}, ${view.siteId ? "one site" : "all sites"}`,
        async () => (await overviewOf(auth, view, period)).watches,
      );
  }
  for (const sort of SORTS) {
    for (const status of ["active", "all"] as const)
      await compare(
        `sort=${sort}, status=${status}`,
        async () => (await listReports(auth, { sort, status })).data,
      );
  }
}

export const growthRows: Row[] = [
  {
    name: "growth",
    does: "reads the overview and the first page of each sort on SQLite, in process, with a million reports and with 100,000",
    run,
  },
];
