import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { BlockDialog } from "@/components/spam-reports/block-dialog";
import { ExportMenu } from "@/components/spam-reports/export-menu";
import { FirstRun } from "@/components/spam-reports/first-run";
import { queryOf } from "@/components/spam-reports/list-query";
import { ReportFilters } from "@/components/spam-reports/report-filters";
import { ReportList } from "@/components/spam-reports/report-list";
import { PageHeader } from "@/components/ui/page-header";
import { installation } from "@/lib/config/settings";
import { PolicyProvider } from "@/lib/kit/react";
import { listContext } from "@/lib/spam/reports/list-context";
import { listInput, listReports } from "@/lib/spam/reports/list-reports";
import { chosenSite } from "@/lib/sites/list-sites";
import { atlasSlot } from "@/lib/spam/places/place";

export const metadata: Metadata = { title: "Spam reports" };

export default page("spamReport.show", { input: listInput, load: chosenSite }, async (auth, input, site) => {
  const [reports, { watches, used }] = await Promise.all([
    listReports(auth, { ...input, site: site.siteId }),
    listContext(auth, site),
  ]);
  const query = queryOf(input);
  return (
    <PolicyProvider
      snapshot={auth.snapshot("spamReport.clear", "spamReport.restore", "spamReport.readAddress")}
    >
      <PageHeader
        title="Spam reports"
        description="An active report blocks the addresses that it covers."
        actions={
          <>
            {used && (
              <ExportMenu
                query={{ ...query, site: site.siteId }}
                withAddresses={auth.can("spamReport.readAddress", site)}
              />
            )}
            {auth.can("spamReport.create", site) && <BlockDialog site={site.siteId} />}
          </>
        }
      />
      {!used && <FirstRun url={installation().url} site={site.siteId} />}
      <ReportFilters
        query={query}
        places={atlasSlot.peek() !== undefined}
        watches={[...new Set([...watches, input.watch ?? []].flat())]}
      />
      <ReportList siteId={site.siteId} query={query} {...reports} />
    </PolicyProvider>
  );
});
