import Link from "next/link";
import type { ReactElement, ReactNode } from "react";
import { getAuthorizer } from "@/app/_guards/dashboard";
import { AccountMenu } from "@/components/shell/account-menu";
import { DashboardShell } from "@/components/shell/dashboard-shell";
import { navigationFor } from "@/components/shell/navigation";
import { StandingWarnings } from "@/components/shell/standing-warnings";
import { Alert } from "@/components/ui/alert";
import { hasOffers } from "@/lib/identity/users/offers";
import { listWarnings } from "@/lib/spam/health";
import { chosenSite, listSites } from "@/lib/sites/list-sites";

/** Guards nothing: each page does that for itself. It only shows what the policies let the subject reach. */
export default async function DashboardLayout({ children }: { children: ReactNode }): Promise<ReactElement> {
  const auth = await getAuthorizer();
  const { subject } = auth.context;
  const [sites, { siteId }, warnings] = await Promise.all([
    listSites(auth),
    chosenSite(auth, {}),
    listWarnings(auth),
  ]);
  const choices = await Promise.all(
    sites.map(async ({ id, name }) => ({ id, name, groups: await navigationFor(auth, id) })),
  );
  return (
    <DashboardShell
      sites={choices}
      defaultSite={siteId}
      account={subject && <AccountMenu label={subject.label} signedIn={subject.kind === "user"} />}
    >
      <StandingWarnings warnings={warnings} />
      {(await hasOffers(auth)) && (
        <Alert>
          You have been offered a role.{" "}
          <Link href="/offers" className="font-medium underline">
            Accept or decline it
          </Link>
          .
        </Alert>
      )}
      {children}
    </DashboardShell>
  );
}
