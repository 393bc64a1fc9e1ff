import { Search, SearchX } from "lucide-react";
import type { ReactElement } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { withQuery } from "@/components/ui/with-query";
import { idInReference } from "@/lib/spam/reports/search";
import type { Auth } from "@/policies";

interface NothingFoundProps {
  auth: Auth;
  q: string | undefined;
  site: { siteId: string };
}

export function NothingFound({ auth, q, site }: NothingFoundProps): ReactElement {
  if (!q)
    return (
      <Card>
        <EmptyState
          icon={<Search />}
          title="Type into the search box"
          description="Ctrl-K, or ⌘K on a Mac, takes you there from any page."
        />
      </Card>
    );
  const reference = idInReference(q) !== undefined;
  const abusers = auth.can("spamReport.readAddress", site)
    ? "and no report has it as its abuser id"
    : "and abuser ids are searched only on sites where you may read them";
  return (
    <Card className="wrap-anywhere">
      <EmptyState
        icon={<SearchX />}
        title={`Nothing found for “${q}”`}
        description={
          reference
            ? "None of your sites has a report with this reference."
            : `It is not a whole address or range, ${abusers}.`
        }
        actions={
          !reference &&
          auth.can("spamReport.show", site) && (
            <ButtonLink href={withQuery("/spam-reports", { site: site.siteId, status: "all", q })}>
              Search the text of this site&apos;s reports
            </ButtonLink>
          )
        }
      />
    </Card>
  );
}
