"use client";

import { FileUp } from "lucide-react";
import type { ReactElement } from "react";
import { undoImportAction } from "@/app/(dashboard)/imports/actions";
import { useAutoRefresh } from "@/components/spam-reports/use-auto-refresh";
import { ActionButton } from "@/components/ui/action-button";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Pager } from "@/components/ui/pager";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { Tone } from "@/components/ui/tone";
import { withQuery } from "@/components/ui/with-query";
import type { ImportPage, ListedImport } from "@/lib/lists/imports/list-imports";
import { FORMAT_NAMES } from "./format-names";

const STATUSES: Record<string, { label: string; tone: Tone }> = {
  running: { label: "Running", tone: "accent" },
  done: { label: "Done", tone: "success" },
  discarding: { label: "Taking back", tone: "warning" },
  failed: { label: "Not imported", tone: "warning" },
  undoing: { label: "Undoing", tone: "accent" },
  undone: { label: "Undone", tone: "neutral" },
};

interface ImportHistoryProps {
  site: string;
  imports: ImportPage;
  /** Past the first page. */
  paged: boolean;
}

export function ImportHistory({
  site,
  imports: { data, nextCursor },
  paged,
}: ImportHistoryProps): ReactElement {
  useAutoRefresh(paged);
  if (data.length === 0 && !paged) {
    return (
      <Card>
        <EmptyState
          icon={<FileUp />}
          title="No imports yet"
          description="Choose a file above, or run doorward import FILE on the server."
        />
      </Card>
    );
  }
  return (
    <Card flush title="History">
      <Table label="Imports">
        <TableHead>
          <HeaderCell>File</HeaderCell>
          <HeaderCell>Status</HeaderCell>
          <HeaderCell hideBelow="sm" align="right">
            Imported
          </HeaderCell>
          <HeaderCell hideBelow="lg" align="right">
            Duplicates
          </HeaderCell>
          <HeaderCell hideBelow="lg" align="right">
            Skipped
          </HeaderCell>
          <HeaderCell hideBelow="xl">By</HeaderCell>
          <HeaderCell>
            <span className="sr-only">Actions</span>
          </HeaderCell>
        </TableHead>
        <TableBody>
          {data.map((batch) => (
            <ImportRow key={batch.id} batch={batch} />
          ))}
        </TableBody>
      </Table>
      <Pager
        firstHref={paged ? withQuery("/imports", { site }) : null}
        nextHref={nextCursor === null ? null : withQuery("/imports", { site, cursor: nextCursor })}
      />
    </Card>
  );
}

function ImportRow({ batch }: { batch: ListedImport }): ReactElement {
  const { id, fileName, status, imported, reliedOn } = batch;
  const { label, tone } = STATUSES[status]!;
  const count = (value: number): string =>
    status === "failed" || status === "discarding" ? "—" : value.toLocaleString("en-US");
  const removal = `${imported === 1 ? "Its report is" : `Its ${count(imported)} reports are`} removed, and no longer block${imported === 1 ? "s" : ""}.`;
  const overlap = " A later import had duplicates. If any were of these, import that file again afterwards.";
  return (
    <Row>
      <Cell>
        <div className="font-medium wrap-anywhere">{fileName}</div>
        <div className="text-xs text-muted">
          {FORMAT_NAMES[batch.format]}, <RelativeTime date={batch.createdAt} />
        </div>
      </Cell>
      <Cell>
        <Badge tone={tone}>{label}</Badge>
      </Cell>
      <Cell hideBelow="sm" align="right">
        {count(imported)}
      </Cell>
      <Cell hideBelow="lg" align="right" className="text-muted">
        {count(batch.duplicates)}
      </Cell>
      <Cell hideBelow="lg" align="right" className="text-muted">
        {count(batch.skipped)}
      </Cell>
      <Cell hideBelow="xl" className="text-muted">
        {batch.createdBy}
      </Cell>
      <Cell align="right">
        {status === "done" && imported > 0 && (
          <ActionButton
            size="sm"
            action={undoImportAction}
            input={{ id }}
            confirm={{
              title: <span className="wrap-anywhere">Undo the import of {fileName}?</span>,
              description: removal + (reliedOn ? overlap : ""),
              label: "Undo import",
            }}
            successMessage="Import undone"
          >
            Undo
          </ActionButton>
        )}
      </Cell>
    </Row>
  );
}
