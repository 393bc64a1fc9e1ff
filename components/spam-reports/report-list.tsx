"use client";

import { RefreshCw, SearchX, ShieldCheck } from "lucide-react";
import { type ReactElement, useState } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import type { Page } from "@/lib/db/paging";
import { useCan } from "@/lib/kit/react";
import type { ShownReport } from "@/lib/spam/reports/with-allowed";
import type { ListQuery } from "./list-query";
import { ReportTable } from "./report-table";
import { SelectionBar } from "./selection-bar";
import { useSteadyPage } from "./use-steady-page";

interface ReportListProps {
  siteId: string;
  query: ListQuery;
  latest: Page<ShownReport>;
}

/** The selection lasts from page to page. Give the list a `key` that changes with the filters, to end it there. */
export function ReportList({ siteId, query, latest }: ReportListProps): ReactElement {
  const clears = useCan("spamReport.clear", { siteId });
  const allows = useCan("spamReport.allow", { siteId });
  const [selected, setSelected] = useState<string[]>([]);
  const [pointed, setPointed] = useState(false);
  const [focused, setFocused] = useState(false);
  const { page, waiting, show } = useSteadyPage(latest, {
    busy: pointed || focused,
    paused: selected.length > 0,
  });
  const { data, nextCursor } = page;

  return (
    <div>
      <div aria-live="polite" className="sticky top-16 z-20 flex h-0 justify-center lg:top-6">
        {waiting && (
          <Button
            variant="primary"
            size="sm"
            className="-translate-y-1/2 rounded-full shadow-md"
            onClick={show}
          >
            <RefreshCw aria-hidden /> {waiting}
          </Button>
        )}
      </div>
      <div
        // React also sends the events of a row's dialog here.
        onPointerOver={({ currentTarget }) => setPointed(currentTarget.matches(":hover"))}
        onPointerLeave={() => setPointed(false)}
        onFocus={({ currentTarget }) => setFocused(currentTarget.matches(":has(:focus-visible)"))}
        onBlur={() => setFocused(false)}
      >
        {data.length === 0 ? (
          <NoReports query={query} />
        ) : (
          <ReportTable
            {...{ siteId, query, page, selected }}
            onSelect={clears || allows ? setSelected : undefined}
          />
        )}
      </div>
      {selected.length > 0 && (
        <SelectionBar
          siteId={siteId}
          query={query}
          ids={selected}
          elsewhere={selected.filter((id) => !data.some((report) => report.id === id)).length}
          paged={query.cursor !== undefined || nextCursor !== null}
          onChange={setSelected}
        />
      )}
    </div>
  );
}

function NoReports({
  query: { q, watch, source, country, asn, from, to, cursor, status = "active" },
}: {
  query: ListQuery;
}): ReactElement {
  return (
    <Card>
      {(q ?? watch ?? source ?? country ?? asn ?? from ?? to ?? cursor) ? (
        <EmptyState
          icon={<SearchX />}
          title="No report matches"
          description="Try another status, or reset the filters."
        />
      ) : (
        <EmptyState
          icon={<ShieldCheck />}
          title={status === "all" ? "No reports" : `No ${status} reports`}
          description="Reports appear here by themselves when an address goes over a watch's limit."
        />
      )}
    </Card>
  );
}
