import Link from "next/link";
import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { withQuery } from "@/components/ui/with-query";
import type { AddressOnSite } from "@/lib/spam/addresses/look-up-address";
import type { Auth } from "@/policies";
import { AddressFacts } from "./address-facts";
import { AddressReports } from "./address-reports";

export function isQuiet({ reports, allowRules, passes, attempts }: AddressOnSite): boolean {
  return (
    [reports, allowRules, passes].every(({ length }) => length === 0) && !attempts.some(({ count }) => count)
  );
}

export function SiteStanding({
  auth,
  ip,
  found,
}: {
  auth: Auth;
  ip: string;
  found: AddressOnSite;
}): ReactElement {
  const { site, blocked, summary, reports, moreReports } = found;
  return (
    <Card
      flush
      title={
        <span className="flex flex-wrap items-center gap-2">
          <span className="wrap-anywhere">{site}</span>
          {blocked && <Badge tone="danger">Blocked</Badge>}
        </span>
      }
      description={<span className="text-ink wrap-anywhere">{summary}</span>}
    >
      <div className="divide-y">
        {reports.length > 0 && <AddressReports found={found} />}
        {moreReports && (
          <p className="px-4 py-2">
            <Link
              href={withQuery("/spam-reports", { site, q: ip, status: "all" })}
              className="text-accent underline"
            >
              All reports that touch it
            </Link>
          </p>
        )}
        <AddressFacts auth={auth} found={found} />
      </div>
    </Card>
  );
}

export function QuietSites({ sites }: { sites: AddressOnSite[] }): ReactElement | null {
  const quiet = sites.filter(isQuiet).map(({ site }) => site);
  if (quiet.length === 0) return null;
  return <p className="text-muted wrap-anywhere">No report touches it on {quiet.join(", ")}.</p>;
}
