import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { SubscribeDialog } from "@/components/lists/subscribe-dialog";
import { SubscribedLists } from "@/components/lists/subscribed-lists";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { nameCursor } from "@/lib/config/cursors";
import { pageOfLists } from "@/lib/lists/subscriptions/find-lists";
import { chosenSite, siteInput } from "@/lib/sites/list-sites";

export const metadata: Metadata = { title: "Subscribed lists" };

const input = siteInput.extend(nameCursor.shape);

export default page("subscription.manage", { input, load: chosenSite }, async (auth, query, site) => {
  const lists = await pageOfLists(auth, site, query.cursor);
  return (
    <>
      <PageHeader
        title="Subscribed lists"
        description="Block what a published list names, for as long as it names it. An entry that you clear stays cleared."
        actions={<SubscribeDialog site={site.siteId} />}
      />
      <SubscribedLists lists={lists.data} readsReports={auth.can("spamReport.show", site)}>
        <Pager {...pageLinks("/lists", query, lists)} />
      </SubscribedLists>
    </>
  );
});
