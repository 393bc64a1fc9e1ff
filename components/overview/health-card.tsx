import Link from "next/link";
import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { RelativeTime } from "@/components/ui/relative-time";
import type { Tone } from "@/components/ui/tone";
import { withQuery } from "@/components/ui/with-query";
import type { Connection } from "@/lib/enforce/connections";

const SHOWN = 6;
const FOLDED = 44;

const KINDS: Record<Connection["kind"], string> = {
  gate: "Gate key",
  follower: "Follower",
  agent: "Firewall agent",
  bouncer: "Bouncer",
  lookup: "Bouncer",
  script: "Reads blocks",
};

const STATES: Record<Connection["state"], [string, Tone]> = {
  working: ["Working", "success"],
  quiet: ["Quiet", "neutral"],
  unused: ["No request yet", "neutral"],
  failing: ["Needs a look", "warning"],
};

interface HealthCardProps {
  connections: Connection[];
  /** How many stand at the top of the page. Null for someone who may not read them. */
  warnings: number | null;
  /** Left out where one site is in view. */
  siteName: ((siteId: string) => string) | undefined;
}

export function HealthCard({ connections, warnings, siteName }: HealthCardProps): ReactElement {
  const rows = connections
    .slice(0, SHOWN + FOLDED)
    .map((connection) => (
      <ConnectionRow key={connection.id} {...connection} site={siteName?.(connection.siteId)} />
    ));
  const summary = warnings !== null && (
    <span className={warnings > 0 ? "text-xs font-medium text-warning" : "text-xs text-muted"}>
      {warnings === 0 ? "No warnings" : `${warnings} ${warnings === 1 ? "warning" : "warnings"} above`}
    </span>
  );
  return (
    <Card flush title="Health" actions={summary}>
      {connections.length === 0 && (
        <p className="p-4 text-muted">
          No proxy, log or firewall is connected yet.{" "}
          <Link href="/connect" className="link">
            Connect a site
          </Link>
          .
        </p>
      )}
      <ul className="divide-y empty:hidden">{rows.slice(0, SHOWN)}</ul>
      {rows.length > SHOWN && (
        <details className="border-t">
          <summary className="px-4 py-2 text-muted focus-visible:-outline-offset-2">
            {connections.length - SHOWN} more
          </summary>
          <ul className="divide-y border-t">{rows.slice(SHOWN)}</ul>
          {connections.length > rows.length && (
            <p className="border-t px-4 py-2 text-muted">
              The others are on each site’s pages of keys and agents.
            </p>
          )}
        </details>
      )}
    </Card>
  );
}

function ConnectionRow(connection: Connection & { site: string | undefined }): ReactElement {
  const { kind, siteId, site, name, detail, seenAt, state, problem } = connection;
  const [label, tone] = STATES[state];
  const facts = [KINDS[kind], site, detail && (kind === "gate" ? `last saw ${detail}` : detail)]
    .filter(Boolean)
    .join(" · ");
  return (
    <li className="flex items-start gap-3 px-4 py-2">
      <div className="min-w-0 flex-1">
        <Link
          href={withQuery(kind === "gate" ? "/keys" : "/followers", { site: siteId })}
          prefetch={false}
          className="block w-fit max-w-full truncate rounded-xs hover:underline"
        >
          {name}
        </Link>
        <p
          className={problem ? "text-xs wrap-anywhere text-muted" : "truncate text-xs text-muted"}
          title={facts}
        >
          {facts}
        </p>
        {problem && <p className="text-xs text-warning">{problem}</p>}
      </div>
      <div className="flex flex-col items-end text-xs text-muted">
        <Badge tone={tone}>{label}</Badge>
        {seenAt && <RelativeTime date={seenAt} />}
      </div>
    </li>
  );
}
