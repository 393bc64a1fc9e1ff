import type { Metadata } from "next";
import { Suspense } from "react";
import { page } from "@/app/_guards/dashboard";
import { OverviewPanels } from "@/components/overview/overview-panels";
import { Card } from "@/components/ui/card";
import { PageHeader } from "@/components/ui/page-header";
import { TableSkeleton } from "@/components/ui/skeleton";
import { Tabs } from "@/components/ui/tabs";
import { withQuery } from "@/components/ui/with-query";
import { overviewInput } from "@/lib/spam/reports/overview";
import { PERIODS } from "@/lib/spam/reports/periods";
import { chosenSite } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";

export const metadata: Metadata = { title: "Overview" };

export default page(
  "spamReport.show",
  { input: overviewInput, load: chosenSite },
  async (auth, input, site) => {
    const { name } = await requireSite(site.siteId);
    const { period = "7d" } = input;
    const tabs = Object.keys(PERIODS).map((label) => ({
      label,
      href: withQuery("/overview", { site: input.site, period: label }),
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
          description={`What Doorward has seen on ${name}.`}
          actions={<Tabs label="Period" variant="segmented" items={tabs} />}
        />
        <Suspense key={`${site.siteId} ${period}`} fallback={loading}>
          <OverviewPanels auth={auth} site={site} period={period} />
        </Suspense>
      </>
    );
  },
);
