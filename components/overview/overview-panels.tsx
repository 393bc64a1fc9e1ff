import type { ReactElement } from "react";
import { Card } from "@/components/ui/card";
import { Stat } from "@/components/ui/stat";
import { withQuery } from "@/components/ui/with-query";
import { countOpenAppeals } from "@/lib/spam/appeals/list-appeals";
import { overviewOf } from "@/lib/spam/reports/overview";
import type { Period } from "@/lib/spam/reports/periods";
import type { Auth } from "@/policies";
import { Ranking } from "./ranking";
import { ReportsChart } from "./reports-chart";

const PERIOD_NAMES = { "24h": "24 hours", "7d": "7 days", "30d": "30 days" };
const STEP_NAMES = { "24h": "hour", "7d": "six hours", "30d": "day" };

interface OverviewPanelsProps {
  auth: Auth;
  site: { siteId: string };
  period: Period;
}

export async function OverviewPanels({ auth, site, period }: OverviewPanelsProps): Promise<ReactElement> {
  const { active, series, networks, watches } = await overviewOf(auth, site, period);
  const appeals = auth.can("spamReport.reviewAppeal", site) ? await countOpenAppeals(auth, site) : null;
  const filed = series.reduce((sum, { reports }) => sum + reports, 0);
  const href = (path: string, query = {}): string => withQuery(path, { site: site.siteId, ...query });
  const from = new Date(series[0]!.start).toISOString().slice(0, 10);
  const listed = (filter: object): string => href("/spam-reports", { status: "all", from, ...filter });
  return (
    <>
      <div className="grid grid-cols-2 gap-3 sm:auto-cols-fr sm:grid-flow-col sm:grid-cols-none">
        <Stat label="Active reports" value={active.toLocaleString("en")} href={href("/spam-reports")} />
        <Stat
          label={`Filed in ${PERIOD_NAMES[period]}`}
          value={filed.toLocaleString("en")}
          href={listed({})}
        />
        {appeals !== null && (
          <Stat label="Open appeals" value={appeals.toLocaleString("en")} href={href("/appeals")} />
        )}
      </div>
      <Card title="Reports over time" description={`Per ${STEP_NAMES[period]}, in UTC, without imports.`}>
        <ReportsChart series={series} period={period} label={`${filed} reports in ${PERIOD_NAMES[period]}`} />
      </Card>
      <div className="grid gap-5 md:grid-cols-2">
        <Ranking title="Top networks" mono rows={networks} hrefOf={(q) => listed({ q })} />
        <Ranking title="Top watches" rows={watches} hrefOf={(watch) => listed({ watch })} />
      </div>
    </>
  );
}
