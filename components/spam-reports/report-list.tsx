"use client";

import { SearchX, ShieldCheck } from "lucide-react";
import { type ReactElement, useState } from "react";
import { Card } from "@/components/ui/card";
import { Checkbox } from "@/components/ui/checkbox";
import { EmptyState } from "@/components/ui/empty-state";
import { Pager } from "@/components/ui/pager";
import { HeaderCell, SortableHeaderCell, Table, TableBody, TableHead } from "@/components/ui/table";
import { useCan } from "@/lib/kit/react";
import type { ReportPage } from "@/lib/spam/reports/list-reports";
import { ClearButton } from "./clear-button";
import { listHref, type ListQuery } from "./list-query";
import { ReportRow } from "./report-row";
import { useAutoRefresh } from "./use-auto-refresh";

export function ReportList({
  siteId,
  query,
  data,
  nextCursor,
}: ReportPage & { siteId: string; query: ListQuery }): ReactElement {
  const clears = useCan("spamReport.clear", { siteId });
  const restores = useCan("spamReport.restore", { siteId });
  const readsAddresses = useCan("spamReport.readAddress", { siteId });
  const [ticked, setTicked] = useState<string[]>([]);
  const active = data.filter(({ status }) => status === "active").map(({ id }) => id);
  const selected = ticked.filter((id) => active.includes(id));
  useAutoRefresh(selected.length > 0);

  if (data.length === 0) return <NoReports query={query} />;
  const { sort = "newest" } = query;
  return (
    <Card flush>
      <Table label="Spam reports">
        <TableHead>
          {clears && (
            <HeaderCell className="w-0">
              <Checkbox
                aria-label="Select all"
                disabled={active.length === 0}
                checked={selected.length > 0 && selected.length === active.length}
                onChange={({ target }) => setTicked(target.checked ? active : [])}
              />
            </HeaderCell>
          )}
          {readsAddresses ? (
            <SortableHeaderCell
              href={listHref(query, { sort: "address" })}
              direction={sort === "address" ? "asc" : undefined}
            >
              Address
            </SortableHeaderCell>
          ) : (
            <HeaderCell>Network</HeaderCell>
          )}
          <HeaderCell>Status</HeaderCell>
          <HeaderCell hideBelow="md">Watch</HeaderCell>
          <HeaderCell hideBelow="xl">Reason</HeaderCell>
          <SortableHeaderCell
            hideBelow="md"
            align="right"
            href={listHref(query, { sort: "counter" })}
            direction={sort === "counter" ? "desc" : undefined}
          >
            Counter
          </SortableHeaderCell>
          <SortableHeaderCell
            hideBelow="sm"
            href={listHref(query, { sort: sort === "newest" ? "oldest" : undefined })}
            direction={sort === "newest" ? "desc" : sort === "oldest" ? "asc" : undefined}
          >
            Filed
          </SortableHeaderCell>
          <HeaderCell hideBelow="md">Ends</HeaderCell>
          {clears && (
            <HeaderCell>
              <span className="sr-only">Actions</span>
            </HeaderCell>
          )}
        </TableHead>
        <TableBody>
          {data.map((report) => (
            <ReportRow
              key={report.id}
              report={report}
              selected={selected.includes(report.id)}
              onSelect={(on) =>
                setTicked(on ? [...selected, report.id] : selected.filter((id) => id !== report.id))
              }
            />
          ))}
        </TableBody>
      </Table>
      <Pager
        firstHref={query.cursor && listHref(query)}
        nextHref={nextCursor && listHref(query, { cursor: nextCursor })}
      />
      {selected.length > 0 && (
        <div className="fixed inset-x-0 bottom-4 z-20 mx-auto flex w-fit items-center gap-3 rounded-lg border bg-surface py-2 pr-2 pl-4 shadow-lg">
          <span role="status">{selected.length} selected</span>
          <ClearButton
            ids={selected}
            name={selected.length === 1 ? "1 report" : `${selected.length} reports`}
            undoable={restores}
            variant="primary"
          >
            Clear selected
          </ClearButton>
        </div>
      )}
    </Card>
  );
}

function NoReports({
  query: { q, watch, source, from, to, cursor, status = "active" },
}: {
  query: ListQuery;
}): ReactElement {
  return (
    <Card>
      {(q ?? watch ?? source ?? from ?? to ?? cursor) ? (
        <EmptyState
          icon={<SearchX />}
          title="No report matches"
          description="Try another status, or reset the filters."
        />
      ) : (
        <EmptyState
          icon={<ShieldCheck />}
          title={status === "all" ? "No reports" : `No ${status} reports`}
          description="Reports appear here by themselves when an address crosses a watch's limit."
        />
      )}
    </Card>
  );
}
