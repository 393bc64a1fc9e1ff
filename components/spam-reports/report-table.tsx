import type { ReactElement } from "react";
import { Card } from "@/components/ui/card";
import { Checkbox } from "@/components/ui/checkbox";
import { Pager } from "@/components/ui/pager";
import { HeaderCell, SortableHeaderCell, Table, TableBody, TableHead } from "@/components/ui/table";
import type { Page } from "@/lib/db/paging";
import { useCan } from "@/lib/kit/react";
import type { ShownReport } from "@/lib/spam/reports/with-allowed";
import { listHref, type ListQuery } from "./list-query";
import { ReportRow } from "./report-row";

interface ReportTableProps {
  siteId: string;
  query: ListQuery;
  page: Page<ShownReport>;
  /** Those of other pages too. */
  selected: string[];
  /** Left out for someone who can do nothing with a selection. */
  onSelect: ((ids: string[]) => void) | undefined;
}

export function ReportTable({ siteId, query, page, selected, onSelect }: ReportTableProps): ReactElement {
  const clears = useCan("spamReport.clear", { siteId });
  const readsAddresses = useCan("spamReport.readAddress", { siteId });
  const { data, nextCursor } = page;
  const active = data.filter(({ status }) => status === "active").map(({ id }) => id);
  const select = (ids: string[], on: boolean): void =>
    onSelect?.([...selected.filter((id) => !ids.includes(id)), ...(on ? ids : [])]);
  const { sort = "newest" } = query;
  return (
    <Card flush>
      <Table label="Spam reports">
        <TableHead>
          {onSelect && (
            <HeaderCell className="w-0">
              <Checkbox
                aria-label="Select all"
                disabled={active.length === 0}
                checked={active.length > 0 && active.every((id) => selected.includes(id))}
                onChange={({ target }) => select(active, target.checked)}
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
            <HeaderCell>Address, masked</HeaderCell>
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
              selectable={onSelect !== undefined}
              selected={selected.includes(report.id)}
              onSelect={(on) => select([report.id], on)}
            />
          ))}
        </TableBody>
      </Table>
      <Pager
        firstHref={query.cursor && listHref(query)}
        nextHref={nextCursor && listHref(query, { cursor: nextCursor })}
      />
    </Card>
  );
}
