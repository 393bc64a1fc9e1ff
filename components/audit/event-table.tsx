import { ScrollText } from "lucide-react";
import Link from "next/link";
import type { ReactElement } from "react";
import { Address } from "@/components/ui/address";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Pager } from "@/components/ui/pager";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import { withQuery } from "@/components/ui/with-query";
import type { EventQuery } from "@/lib/audit/list-events";
import type { AuditEvent } from "@/lib/db";

interface EventTableProps {
  events: AuditEvent[];
  nextCursor: number | null;
  query: Omit<EventQuery, "cursor">;
  paged: boolean;
}

export function EventTable({ events, nextCursor, query, paged }: EventTableProps): ReactElement {
  if (events.length === 0) {
    return (
      <Card>
        <EmptyState
          icon={<ScrollText />}
          title="No events"
          description="Changes and refusals appear here as they happen. If you expected some, widen the filters."
        />
      </Card>
    );
  }
  return (
    <Card flush>
      <Table label="Audit log">
        <TableHead>
          <HeaderCell hideBelow="sm">When</HeaderCell>
          <HeaderCell className="max-sm:pl-4">Who</HeaderCell>
          <HeaderCell>What</HeaderCell>
          <HeaderCell hideBelow="md">Site</HeaderCell>
        </TableHead>
        <TableBody className="align-top">
          {events.map((event) => (
            <Row key={event.id}>
              <Cell hideBelow="sm" className="text-muted">
                <RelativeTime date={event.createdAt} />
              </Cell>
              <Cell className="w-1/2 max-sm:pl-4 max-sm:text-xs sm:w-1/4">
                <span className="block wrap-anywhere">{event.actor}</span>
                <span
                  className="block text-xs text-muted"
                  title={event.requestId ? `Request ${event.requestId}` : undefined}
                >
                  {event.ip && <Address>{event.ip}</Address>}
                </span>
                <RelativeTime date={event.createdAt} className="text-xs text-muted sm:hidden" />
              </Cell>
              <Cell className="sm:w-3/5">
                <What event={event} site={query.site} />
              </Cell>
              <Cell hideBelow="md" className="text-muted">
                {event.siteId}
              </Cell>
            </Row>
          ))}
        </TableBody>
      </Table>
      <Pager
        firstHref={paged ? withQuery("/audit", query) : null}
        nextHref={nextCursor === null ? null : withQuery("/audit", { ...query, cursor: nextCursor })}
      />
    </Card>
  );
}

function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(", ");
  return typeof value === "string" ? value : value === null ? "" : JSON.stringify(value);
}

function What({ event, site }: { event: AuditEvent; site: string | undefined }): ReactElement {
  const { action, outcome, target } = event;
  const details = Object.entries((event.details ?? {}) as object)
    .map(([name, value]) => ({ name, text: textOf(value) }))
    .filter(({ text }) => text !== "");
  return (
    <div className="wrap-anywhere">
      <div className="flex flex-wrap items-baseline gap-x-2">
        <span className="font-mono text-[0.93em] font-medium">{action}</span>
        {outcome === "refused" && <Badge tone="danger">Refused</Badge>}
        {target && (
          <Link
            href={withQuery("/audit", { target, site })}
            prefetch={false}
            title={`All events of ${target}`}
            className="rounded-sm text-xs text-accent hover:underline"
          >
            {target.replace(/[\da-f-]{28}(?=[\da-f]{8}$)/, "…")}
          </Link>
        )}
      </div>
      <div className="flex flex-wrap gap-x-3 text-xs">
        {details.map(({ name, text }) => (
          <span key={name}>
            {name !== "message" && <span className="text-muted">{name} </span>}
            {text}
          </span>
        ))}
      </div>
    </div>
  );
}
