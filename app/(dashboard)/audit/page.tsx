import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { EventFilters } from "@/components/audit/event-filters";
import { EventTable } from "@/components/audit/event-table";
import { Alert } from "@/components/ui/alert";
import { PageHeader } from "@/components/ui/page-header";
import { listEvents, listEventsInput } from "@/lib/audit/list-events";
import { formatDuration } from "@/lib/config/duration";
import { settings } from "@/lib/config/settings";
import { siteOptions } from "@/lib/sites/list-sites";

export const metadata: Metadata = { title: "Audit log" };

export default page("auditEvent.list", { input: listEventsInput }, async (auth, input) => {
  const [{ partial, ...found }, sites] = await Promise.all([
    listEvents(auth, input),
    siteOptions(auth, (siteId) => auth.can("auditEvent.show", { siteId })),
  ]);
  const { cursor, ...query } = input;
  return (
    <>
      <PageHeader
        title="Audit log"
        description={`Who changed what, and what was refused. Events are kept for ${formatDuration(settings().auditRetention)}.`}
      />
      <EventFilters
        query={query}
        sites={sites}
        installationWide={auth.can("auditEvent.show", { siteId: null })}
      />
      {partial && (
        <Alert tone="warning">
          Many reports touch this address or range, so only the latest were searched. Search for a narrower
          one to see the rest.
        </Alert>
      )}
      <EventTable query={query} paged={cursor !== undefined} {...found} />
    </>
  );
});
