import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { page } from "@/app/_guards/dashboard";
import { BlockDialog } from "@/components/spam-reports/block-dialog";
import { ExportMenu } from "@/components/spam-reports/export-menu";
import { FirstRun } from "@/components/spam-reports/first-run";
import { listHref, queryOf } from "@/components/spam-reports/list-query";
import { ReportFilters } from "@/components/spam-reports/report-filters";
import { ReportList } from "@/components/spam-reports/report-list";
import { PageHeader } from "@/components/ui/page-header";
import { withQuery } from "@/components/ui/with-query";
import { installation } from "@/lib/config/settings";
import { PolicyProvider } from "@/lib/kit/react";
import { listContext } from "@/lib/spam/reports/list-context";
import { listInput, listReports } from "@/lib/spam/reports/list-reports";
import { idInReference } from "@/lib/spam/reports/search";
import { withAllowed } from "@/lib/spam/reports/with-allowed";
import { chosenSite } from "@/lib/sites/list-sites";
import { atlasSlot } from "@/lib/spam/places/place";

export const metadata: Metadata = { title: "Spam reports" };

export default page("spamReport.show", { input: listInput, load: chosenSite }, async (auth, input, site) => {
  // A reference is found whichever site it is on.
  if (input.q && idInReference(input.q)) redirect(withQuery("/search", { q: input.q, site: input.site }));
  const [reports, { watches, used }] = await Promise.all([
    listReports(auth, { ...input, site: site.siteId }),
    listContext(auth, site),
  ]);
  const query = queryOf(input);
  return (
    <PolicyProvider
      snapshot={auth.snapshot(
        "spamReport.clear",
        "spamReport.restore",
        "spamReport.changeExpiry",
        "spamReport.allow",
        "spamReport.readAddress",
      )}
    >
      <PageHeader
        title="Spam reports"
        description="A report blocks until it ends, unless it is marked Observed or Allowed."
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
      {!used && <FirstRun auth={auth} url={installation().url} site={site.siteId} />}
      <ReportFilters
        query={query}
        places={atlasSlot.peek() !== undefined}
        watches={[...new Set([...watches, input.watch ?? []].flat())]}
      />
      <ReportList
        key={listHref(query, { site: site.siteId, sort: undefined })}
        siteId={site.siteId}
        query={query}
        latest={{ ...reports, data: await withAllowed(auth, reports.data) }}
      />
    </PolicyProvider>
  );
});
