import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { FollowerTable } from "@/components/followers/follower-table";
import { PageHeader } from "@/components/ui/page-header";
import { chosenSite, siteInput } from "@/lib/sites/list-sites";
import { listFollowers } from "@/lib/spam/followers/followers";

export const metadata: Metadata = { title: "Followers" };

export default page("watch.manage", { input: siteInput, load: chosenSite }, async (auth, _input, site) => (
  <>
    <PageHeader
      title="Followers"
      description="A follower reads a log as it grows, and sends its events to the watches."
    />
    <FollowerTable followers={await listFollowers(auth, site)} />
  </>
));
