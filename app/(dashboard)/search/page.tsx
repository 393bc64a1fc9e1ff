import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { page } from "@/app/_guards/dashboard";
import { NothingFound } from "@/components/search/nothing-found";
import { AbuserReports } from "@/components/search/abuser-reports";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/with-query";
import { chosenSite } from "@/lib/sites/list-sites";
import { lookUp, lookUpInput } from "@/lib/spam/reports/look-up";

export const metadata: Metadata = { title: "Search" };

export default page("spamReport.list", { input: lookUpInput }, async (auth, input) => {
  const found = await lookUp(auth, input);
  if (found.kind === "address")
    redirect(withQuery(`/addresses/${encodeURIComponent(found.address)}`, { site: input.site }));
  if (found.kind === "report") redirect(withQuery(`/spam-reports/${found.id}`, { site: found.site }));
  return (
    <>
      <PageHeader
        title="Search"
        description="Look up an address, a range, a reference such as R-12 or an abuser id, on all your sites."
      />
      {found.data.length === 0 ? (
        <NothingFound auth={auth} q={input.q} site={await chosenSite(auth, input)} />
      ) : (
        <AbuserReports abuserId={input.q!} reports={found.data}>
          <Pager {...pageLinks("/search", input, found)} />
        </AbuserReports>
      )}
    </>
  );
});
