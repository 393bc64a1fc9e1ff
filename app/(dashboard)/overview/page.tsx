import type { Metadata } from "next";
import { Suspense } from "react";
import { page } from "@/app/_guards/dashboard";
import { LiveMark } from "@/components/overview/live-mark";
import { OverviewPanels } from "@/components/overview/overview-panels";
import { Card } from "@/components/ui/card";
import { PageHeader } from "@/components/ui/page-header";
import { TableSkeleton } from "@/components/ui/skeleton";
import { Tabs } from "@/components/ui/tabs";
import { withQuery } from "@/components/ui/with-query";
import { chosenSite, pageOfSites } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";
import { OVERVIEW_PERIODS, overviewInput } from "@/lib/spam/stats/overview";
import { canViewAll } from "@/lib/spam/stats/sites-in-view";

export const metadata: Metadata = { title: "Overview" };

export default page(
  "spamReport.show",
  { input: overviewInput, load: chosenSite },
  async (auth, input, { siteId }) => {
    const { name } = await requireSite(siteId);
    const { period = "24h" } = input;
    const may = (id: string): boolean => auth.can("spamReport.show", { siteId: id });
    const several = canViewAll(auth) && (await pageOfSites(auth, { may, size: 2 })).data.length > 1;
    const all = several && input.site === undefined;
    const href = (query: object): string => withQuery("/overview", { ...input, ...query });

    const sites = [
      { label: "All sites", href: href({ site: undefined }), active: all },
      {
        label: <span className="max-w-36 truncate">{name}</span>,
        href: href({ site: siteId }),
        active: !all,
      },
    ];
    const periods = Object.keys(OVERVIEW_PERIODS).map((label) => ({
      label,
      href: href({ period: label }),
      active: label === period,
    }));
    const loading = (
      <Card flush>
        <TableSkeleton />
      </Card>
    );
    return (
      <>
        <PageHeader
          title="Overview"
          description={`What is happening on ${all ? "all your sites" : name}.`}
          actions={
            <>
              <LiveMark />
              {several && <Tabs label="Sites" variant="segmented" items={sites} />}
              <Tabs label="Period" variant="segmented" items={periods} />
            </>
          }
        />
        <Suspense key={`${all} ${siteId} ${period}`} fallback={loading}>
          <OverviewPanels auth={auth} view={all ? {} : { siteId }} period={period} />
        </Suspense>
      </>
    );
  },
);
