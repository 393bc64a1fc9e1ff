import type { ReactElement, ReactNode } from "react";
import { currentExchange, getAuthorizer } from "@/app/_guards/dashboard";
import { AccountMenu } from "@/components/shell/account-menu";
import { DashboardShell } from "@/components/shell/dashboard-shell";
import { navigationFor } from "@/components/shell/navigation";
import { OfferNotice } from "@/components/shell/offer-notice";
import { StandingWarnings } from "@/components/shell/standing-warnings";
import { hasOffers } from "@/lib/identity/users/offers";
import { listWarnings } from "@/lib/spam/health";
import { chosenSite } from "@/lib/sites/list-sites";
import { switcherSites } from "@/lib/sites/switcher-sites";

/** Guards nothing: each page does that for itself. It only shows what the policies let the subject reach. */
export default async function DashboardLayout({ children }: { children: ReactNode }): Promise<ReactElement> {
  const auth = await getAuthorizer();
  const { subject } = auth.context;
  const [{ siteId }, warnings, { url }] = await Promise.all([
    chosenSite(auth, {}),
    listWarnings(auth),
    currentExchange(),
  ]);
  const { sites, more } = await switcherSites(auth, [
    new URLSearchParams(url.split("?")[1]).get("site"),
    siteId,
  ]);
  const choices = await Promise.all(
    sites.map(async ({ id, name }) => ({ id, name, groups: await navigationFor(auth, id) })),
  );
  return (
    <DashboardShell
      sites={choices}
      more={more}
      defaultSite={siteId}
      account={subject && <AccountMenu label={subject.label} signedIn={subject.kind === "user"} />}
    >
      <StandingWarnings warnings={warnings} />
      {(await hasOffers(auth)) && <OfferNotice />}
      {children}
    </DashboardShell>
  );
}
