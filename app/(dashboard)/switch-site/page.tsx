import type { Metadata } from "next";
import Link from "next/link";
import { page } from "@/app/_guards/dashboard";
import { SearchForm } from "@/components/access/search-form";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { pageOfSites, sitesInput } from "@/lib/sites/list-sites";

export const metadata: Metadata = { title: "Switch site" };

export default page("site.list", { input: sitesInput }, async (auth, input) => {
  const sites = await pageOfSites(auth, input);
  return (
    <>
      <PageHeader title="Switch site" description="The sites on which you hold a role." />
      <SearchForm path="/switch-site" query={input} placeholder="Name or slug" />
      <Card flush>
        {sites.data.length === 0 && (
          <EmptyState title="No site found" description="Search for something else." />
        )}
        <ul aria-label="Sites" className="divide-y">
          {sites.data.map(({ id, name }) => (
            <li key={id}>
              <Link
                href={`${auth.can("spamReport.show", { siteId: id }) ? "/spam-reports" : "/account"}?site=${id}`}
                prefetch={false}
                className="flex items-baseline justify-between gap-4 px-4 py-2.5 wrap-anywhere hover:bg-subtle"
              >
                <span className="font-medium">{name}</span>
                <span className="font-mono text-xs text-muted">{id}</span>
              </Link>
            </li>
          ))}
        </ul>
        <Pager {...pageLinks("/switch-site", input, sites)} />
      </Card>
    </>
  );
});
