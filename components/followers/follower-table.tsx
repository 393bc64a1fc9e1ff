import { ScrollText } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { forgetFollowerAction } from "@/app/(dashboard)/followers/actions";
import { ActionButton } from "@/components/ui/action-button";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { Follower, Trouble } from "@/lib/spam/followers/followers";

const TROUBLES: Record<Trouble, string> = {
  silent: "Silent",
  confused: "Understands no line",
  idle: "No line for a day",
};

export function FollowerTable({
  followers,
  connect,
}: {
  followers: Follower[];
  connect: ReactNode;
}): ReactElement {
  return (
    <Card
      flush
      title="Log followers"
      description="They read a log as it grows, and send its events to the watches."
    >
      {followers.length === 0 ? (
        <EmptyState
          icon={<ScrollText />}
          title="No log is followed"
          actions={connect}
          description={
            <>
              On the machine with the log, set DOORWARD_URL and DOORWARD_KEY, and run{" "}
              <code>doorward follow /var/log/auth.log</code>.
            </>
          }
        />
      ) : (
        <Table label="Followers">
          <TableHead>
            <HeaderCell>Log</HeaderCell>
            <HeaderCell>Last line</HeaderCell>
            <HeaderCell hideBelow="md">Last heard from</HeaderCell>
            <HeaderCell hideBelow="lg" align="right">
              Lines since its start
            </HeaderCell>
            <HeaderCell hideBelow="lg" align="right">
              Events
            </HeaderCell>
            <HeaderCell>
              <span className="sr-only">Actions</span>
            </HeaderCell>
          </TableHead>
          <TableBody>
            {followers.map((follower) => (
              <FollowerRow key={follower.id} {...follower} />
            ))}
          </TableBody>
        </Table>
      )}
    </Card>
  );
}

function FollowerRow({
  id,
  siteId,
  host,
  source,
  trouble,
  ended,
  lastLineAt,
  seenAt,
  ...counts
}: Follower): ReactElement {
  return (
    <Row>
      <Cell>
        <p className="font-mono wrap-anywhere">{source}</p>
        <p className="flex flex-wrap items-center gap-x-2 gap-y-1 text-xs wrap-anywhere text-muted">
          {host}
          {trouble && <Badge tone={trouble === "idle" ? "warning" : "danger"}>{TROUBLES[trouble]}</Badge>}
          {ended && <Badge>Ended</Badge>}
        </p>
      </Cell>
      <Cell className="whitespace-nowrap">
        {lastLineAt ? <RelativeTime date={lastLineAt} /> : "None yet"}
      </Cell>
      <Cell hideBelow="md">
        <RelativeTime date={seenAt} />
      </Cell>
      <Cell hideBelow="lg" align="right">
        {counts.lines.toLocaleString("en-US")}
        {counts.unreadable > 0 && (
          <p className="text-xs text-muted">{counts.unreadable.toLocaleString("en-US")} unreadable</p>
        )}
      </Cell>
      <Cell hideBelow="lg" align="right">
        {counts.events.toLocaleString("en-US")}
      </Cell>
      <Cell align="right">
        {(ended || trouble === "silent") && (
          <ActionButton
            action={forgetFollowerAction}
            input={{ site: siteId, id }}
            successMessage="Follower forgotten"
          >
            Forget
          </ActionButton>
        )}
      </Cell>
    </Row>
  );
}
