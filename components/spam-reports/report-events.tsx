import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { LocalTime } from "@/components/ui/local-time";
import { describeEvent, type Event } from "@/lib/events";

/** All of it is a visitor's own text. `ip` is the report's: an event from another address says so. */
export function EventLines({ events, ip }: { events: Event[]; ip: string | undefined }): ReactElement {
  return (
    <ol aria-label="Evidence" className="flex flex-col divide-y divide-line">
      {events.map((event, index) => (
        <li key={index} className="flex flex-col gap-1 py-2 first:pt-0 last:pb-0 sm:flex-row sm:gap-3">
          <span className="flex shrink-0 items-center gap-2 self-start text-xs text-muted tabular-nums">
            {event.at && <LocalTime date={event.at} format="clock" />}
            <Badge>{event.kind}</Badge>
          </span>
          <code
            dir="ltr"
            className="min-w-0 self-center font-mono text-xs whitespace-pre-wrap wrap-anywhere max-sm:self-start"
          >
            {event.ip !== ip && event.line === undefined && `${event.ip} `}
            {describeEvent(event) !== event.kind && describeEvent(event)}
          </code>
        </li>
      ))}
    </ol>
  );
}

/** Bare attempts of one address say no more than the report does. */
export function tellsOfEvents(events: Event[], ip: string | undefined): boolean {
  return events.some((event) => event.ip !== ip || describeEvent(event) !== event.kind);
}

export function ReportEvents({
  events,
  ip,
}: {
  events: Event[];
  ip: string | undefined;
}): ReactElement | null {
  if (!tellsOfEvents(events, ip)) return null;
  const which = events.length === 1 ? "The event" : `The last ${events.length} events`;
  // One IPv6 address on every line would bury what differs.
  const sole = events.every((event) => event.ip === events[0]!.ip) ? events[0]!.ip : ip;
  const from = sole === ip ? "" : `, from ${sole}`;
  return (
    <Card
      title="Evidence"
      description={`${which} behind this report${from}, oldest first.`}
      className="wrap-anywhere"
    >
      <EventLines events={events} ip={sole} />
    </Card>
  );
}
