import clsx from "clsx";
import Link from "next/link";
import type { ReactElement } from "react";
import { withQuery } from "@/components/ui/with-query";
import { listConnections } from "@/lib/enforce/connections";
import { siteNames } from "@/lib/sites/site-names";
import { countOpenAppeals } from "@/lib/spam/appeals/list-appeals";
import { listWarnings } from "@/lib/spam/health";
import { closeToLimit } from "@/lib/spam/stats/close-to-limit";
import { overviewOf, type OverviewPeriod } from "@/lib/spam/stats/overview";
import { isEmpty, narrowed, type View } from "@/lib/spam/stats/sites-in-view";
import type { Auth } from "@/policies";
import { CloseToLimitCard } from "./close-to-limit-card";
import { HealthCard } from "./health-card";
import { TopLists } from "./top-lists";
import { TrafficCard } from "./traffic-card";

interface OverviewPanelsProps {
  auth: Auth;
  view: View;
  period: OverviewPeriod;
}

export async function OverviewPanels({ auth, view, period }: OverviewPanelsProps): Promise<ReactElement> {
  const overview = await overviewOf(auth, view, period);
  const counts = await closeToLimit(auth, view);
  const connections = await listConnections(auth, view);
  const warnings = auth.can("system.read") ? (await listWarnings(auth)).length : null;
  const appeals = isEmpty(narrowed(auth, view, "spamReport.reviewAppeal"))
    ? null
    : await countOpenAppeals(auth, view.siteId ? { siteId: view.siteId } : undefined);
  const named = [...overview.sites, ...overview.watches, ...counts, ...(connections ?? [])];
  const siteName = await siteNames(
    auth,
    named.map(({ siteId }) => siteId),
  );
  const ofSeveral = view.siteId === undefined ? siteName : undefined;

  const figure = (count: number, one: string, path: string | false): ReactElement => {
    const text = (
      <>
        <span className="font-medium text-ink">{count.toLocaleString("en")}</span>{" "}
        {count === 1 ? one : `${one}s`}
      </>
    );
    if (path === false) return <span>{text}</span>;
    return (
      <Link href={withQuery(path, { site: view.siteId })} className="rounded-xs hover:underline">
        {text}
      </Link>
    );
  };
  const footer = (
    <>
      <span>
        {figure(overview.active, "active report", !ofSeveral && "/spam-reports")} (observed and allowed ones
        too)
      </span>
      {appeals !== null && figure(appeals, "open appeal", "/appeals")}
    </>
  );
  return (
    <>
      <TrafficCard totals={overview.totals} series={overview.series} period={period} footer={footer} />
      <div className={clsx("grid gap-5", connections && "md:grid-cols-2")}>
        <CloseToLimitCard counts={counts} siteName={ofSeveral} />
        {connections && <HealthCard connections={connections} warnings={warnings} siteName={ofSeveral} />}
      </div>
      <TopLists overview={overview} view={view} period={period} siteName={siteName} />
    </>
  );
}
