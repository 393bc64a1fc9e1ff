import { Inbox } from "lucide-react";
import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { AppealCard } from "@/components/appeals/appeal-card";
import { AppealQueue } from "@/components/appeals/appeal-queue";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { PageHeader } from "@/components/ui/page-header";
import { Pager } from "@/components/ui/pager";
import { Tabs } from "@/components/ui/tabs";
import { withQuery } from "@/components/ui/with-query";
import { chosenSite } from "@/lib/sites/list-sites";
import { appealQueue, appealsInput } from "@/lib/spam/appeals/list-appeals";

export const metadata: Metadata = { title: "Appeals" };

// One queue for all sites, as its badge counts. `site` is the dashboard's current site, and narrows nothing.
export default page(
  "appeal.list",
  { input: appealsInput },
  async (auth, { site, status = "open", cursor }) => {
    const { data, nextCursor } = await appealQueue(auth, { status, cursor });
    const href = (changes = {}): string => withQuery("/appeals", { site, status, ...changes });
    const tabs = [
      { label: "Open", href: href({ status: undefined }), active: status === "open" },
      { label: "Answered", href: href({ status: "answered" }), active: status === "answered" },
    ];
    const items = data.map((entry) => ({
      id: entry.appeal.id,
      label: `Appeal from ${entry.appeal.ip}`,
      card: <AppealCard key={entry.appeal.id} auth={auth} {...entry} />,
    }));
    return (
      <>
        <PageHeader
          title="Appeals"
          description="Blocked visitors of all your sites ask to be let back in. Accepting one lets in that visitor alone."
        />
        <Tabs label="Status" items={tabs} />
        {items.length === 0 ? (
          <Card>
            <EmptyState
              icon={<Inbox />}
              title={`No ${status === "all" ? "" : `${status} `}appeals`}
              description={`The 403 page has the form. Send the blocked visitors of your own site to /appeal?site=${(await chosenSite(auth, { site })).siteId} on this host.`}
            />
          </Card>
        ) : status === "open" ? (
          <AppealQueue items={items} />
        ) : (
          items.map(({ card }) => card)
        )}
        <Pager
          firstHref={cursor ? href() : null}
          nextHref={nextCursor ? href({ cursor: nextCursor }) : null}
        />
      </>
    );
  },
);
