import { Inbox } from "lucide-react";
import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { AppealCard } from "@/components/appeals/appeal-card";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { PageHeader } from "@/components/ui/page-header";
import { Pager } from "@/components/ui/pager";
import { Tabs } from "@/components/ui/tabs";
import { withQuery } from "@/components/ui/with-query";
import { appealsInput, listAppeals } from "@/lib/spam/appeals/list-appeals";
import { chosenSite } from "@/lib/sites/list-sites";

export const metadata: Metadata = { title: "Appeals" };

export default page(
  "spamReport.reviewAppeal",
  { input: appealsInput, load: chosenSite },
  async (auth, input, site) => {
    const { data, nextCursor } = await listAppeals(auth, site, input);
    const { status = "open" } = input;
    const href = (changes = {}): string => withQuery("/appeals", { site: input.site, status, ...changes });
    const tabs = [
      { label: "Open", href: href({ status: undefined }), active: status === "open" },
      { label: "Answered", href: href({ status: "answered" }), active: status === "answered" },
    ];
    return (
      <>
        <PageHeader
          title="Appeals"
          description="Blocked visitors ask to be let back in. Accepting one clears its report."
        />
        <Tabs label="Status" items={tabs} />
        {data.map((entry) => (
          <AppealCard key={entry.appeal.id} auth={auth} {...entry} />
        ))}
        {data.length === 0 && (
          <Card>
            <EmptyState
              icon={<Inbox />}
              title={`No ${status} appeals`}
              description={`The 403 page has the form. Send the blocked visitors of your own site to /appeal?site=${site.siteId} on this host.`}
            />
          </Card>
        )}
        <Pager
          firstHref={input.cursor ? href() : null}
          nextHref={nextCursor ? href({ cursor: nextCursor }) : null}
        />
      </>
    );
  },
);
