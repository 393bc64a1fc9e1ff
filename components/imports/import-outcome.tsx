import type { ReactElement } from "react";
import { Address } from "@/components/ui/address";
import { Alert } from "@/components/ui/alert";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { RelativeTime } from "@/components/ui/relative-time";
import { Stat } from "@/components/ui/stat";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { ImportSummary } from "@/lib/lists/imports/upload-events";

/** What an import did, or in a preview what it would do. */
export function ImportOutcome({
  summary,
  preview,
}: {
  summary: ImportSummary;
  preview: boolean;
}): ReactElement {
  const { imported, duplicates, skipped, sample, ignoredColumns, columns, notes, encoding } = summary;
  const read = columns.filter(({ role }) => role !== "ignore" && role !== "exported");
  return (
    <>
      <div className="grid gap-3 sm:grid-cols-3">
        <Stat label={preview ? "To import" : "Imported"} value={imported} />
        <Stat label="Duplicates" value={duplicates} hint="Repeated in the file, or here already" />
        <Stat label="Skipped" value={skipped} />
      </div>
      {preview && encoding === "windows-1252" && (
        <Alert tone="warning">
          The file is not Unicode and was read as Windows-1252. If a reason looks wrong, save it as UTF-8.
        </Alert>
      )}
      {notes.map((note) => (
        <Alert key={note} tone="warning">
          {note}
        </Alert>
      ))}
      {preview && columns.length > 0 && (
        <Alert tone="neutral" className="wrap-anywhere">
          <p>Columns: {read.map(({ name, role }) => `${name}=${role}`).join(", ")}</p>
          {ignoredColumns.length > 0 && <p>Columns not read: {ignoredColumns.join(", ")}</p>}
        </Alert>
      )}
      {preview && sample.length > 0 && <Sample sample={sample} />}
      {skipped > 0 && <Skipped {...summary} />}
    </>
  );
}

function Sample({ sample }: Pick<ImportSummary, "sample">): ReactElement {
  return (
    <Card flush title="First entries">
      <Table label="First entries">
        <TableHead>
          <HeaderCell className="w-16">Line</HeaderCell>
          <HeaderCell hideBelow="sm">As written</HeaderCell>
          <HeaderCell>Address</HeaderCell>
          <HeaderCell hideBelow="sm">Reason</HeaderCell>
          <HeaderCell>Ends</HeaderCell>
        </TableHead>
        <TableBody>
          {sample.map(({ line, text, ip, reason, expiresAt, status }, index) => (
            <Row key={index}>
              <Cell className="text-muted">{line}</Cell>
              <Cell hideBelow="sm" className="font-mono text-xs wrap-anywhere text-muted">
                {text}
              </Cell>
              <Cell>
                <Address>{ip}</Address>
                <p className="font-mono text-xs wrap-anywhere text-muted sm:hidden">{text}</p>
              </Cell>
              <Cell hideBelow="sm" className="wrap-anywhere">
                {reason}
              </Cell>
              <Cell className="text-muted">
                {status !== "active" ? (
                  <Badge>Already {status}</Badge>
                ) : expiresAt === null ? (
                  "When cleared"
                ) : (
                  <RelativeTime date={expiresAt} />
                )}
              </Cell>
            </Row>
          ))}
        </TableBody>
      </Table>
    </Card>
  );
}

function Skipped({ skipped, firstSkipped }: Pick<ImportSummary, "skipped" | "firstSkipped">): ReactElement {
  const partial = `The first ${firstSkipped.length}. doorward import --dry-run --json lists them all.`;
  return (
    <Card flush title="Skipped lines" description={skipped > firstSkipped.length ? partial : undefined}>
      <div className="*:max-h-96">
        <Table label="Skipped lines">
          <TableHead>
            <HeaderCell className="w-16">Line</HeaderCell>
            <HeaderCell>Why</HeaderCell>
          </TableHead>
          <TableBody>
            {firstSkipped.map(({ line, reason }, index) => (
              <Row key={index}>
                <Cell className="text-muted">{line}</Cell>
                <Cell className="wrap-anywhere">{reason}</Cell>
              </Row>
            ))}
          </TableBody>
        </Table>
      </div>
    </Card>
  );
}
