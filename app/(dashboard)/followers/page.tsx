import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { ConnectButton } from "@/components/connect/connect-button";
import { EnforcerTable } from "@/components/followers/enforcer-table";
import { FollowerTable } from "@/components/followers/follower-table";
import { PageHeader } from "@/components/ui/page-header";
import { listEnforcers } from "@/lib/enforce/enforcers/enforcers";
import { chosenSite, siteInput } from "@/lib/sites/list-sites";
import { listFollowers } from "@/lib/spam/followers/followers";

export const metadata: Metadata = { title: "Agents" };

export default page("watch.manage", { input: siteInput, load: chosenSite }, async (auth, _input, site) => (
  <>
    <PageHeader
      title="Agents"
      description="The programs that bring this site its events, and those that enforce its blocks."
    />
    <div className="grid gap-6">
      <FollowerTable
        followers={await listFollowers(auth, site)}
        connect={<ConnectButton auth={auth} site={site.siteId} target="log" />}
      />
      <EnforcerTable
        enforcers={await listEnforcers(auth, site)}
        connect={<ConnectButton auth={auth} site={site.siteId} target="firewall" />}
      />
    </div>
  </>
));
