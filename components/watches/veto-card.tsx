import { Hand } from "lucide-react";
import type { ReactElement } from "react";
import { Address } from "@/components/ui/address";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Pager } from "@/components/ui/pager";
import { RelativeTime } from "@/components/ui/relative-time";
import type { Veto, Watch } from "@/lib/db";
import type { VetoPage } from "@/lib/spam/watches/vetoes";
import { watchesHref } from "./describe-watch";

interface VetoCardProps extends VetoPage {
  watch: Watch;
  query: { failed?: boolean; cursor?: number };
}

export function VetoCard({ watch, query, data, nextCursor }: VetoCardProps): ReactElement {
  const href = (failed?: boolean, cursor?: number): string =>
    `${watchesHref(watch.siteId, watch.name, { failed: failed ? "true" : undefined, cursor })}#vetoes`;
  return (
    <div id="vetoes" className="scroll-mt-16">
      <Card
        flush
        title="Vetoes"
        description="Who went over the limit in the last 30 days, and was spared by one of your conditions."
        actions={
          (query.failed === true || data.length > 0) && (
            <ButtonLink size="sm" href={href(!query.failed)}>
              {query.failed ? "Show all" : "Show failures only"}
            </ButtonLink>
          )
        }
      >
        {data.length > 0 ? (
          <ul aria-label="Vetoes" className="divide-y">
            {data.map((veto) => (
              <VetoItem key={veto.id} {...veto} />
            ))}
          </ul>
        ) : (
          <EmptyState
            icon={<Hand />}
            title={query.failed ? "No condition has failed" : "No vetoes"}
            description="Add conditions to doorward.config.mjs to spare some attempts a report, such as those of paying customers."
          />
        )}
        <Pager
          firstHref={query.cursor ? href(query.failed) : null}
          nextHref={nextCursor ? href(query.failed, nextCursor) : null}
        />
      </Card>
    </div>
  );
}

function VetoItem({ ip, condition, reason, failed, createdAt }: Veto): ReactElement {
  return (
    <li className="px-4 py-2.5 wrap-anywhere">
      <div className="flex flex-wrap items-center gap-x-2">
        <Address className="font-medium">{ip}</Address>
        <Badge tone={failed ? "danger" : "neutral"}>{failed ? "Failed" : "Vetoed"}</Badge>
        <RelativeTime date={createdAt} className="ml-auto text-muted" />
      </div>
      <p>
        <span className="text-muted">{condition}:</span> {reason}
      </p>
    </li>
  );
}
