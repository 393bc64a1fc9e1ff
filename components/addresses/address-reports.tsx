import type { ReactElement } from "react";
import { ReportLink } from "@/components/spam-reports/report-link";
import { StatusBadge } from "@/components/spam-reports/status-badge";
import { Badge } from "@/components/ui/badge";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { AddressOnSite } from "@/lib/spam/addresses/look-up-address";
import { referenceOf } from "@/lib/spam/blocklist/lookup";

export function AddressReports({
  found: { site, reports, blockedBy },
}: {
  found: AddressOnSite;
}): ReactElement {
  return (
    <Table label={`Reports on ${site}`}>
      <TableHead>
        <HeaderCell>Report</HeaderCell>
        <HeaderCell>Status</HeaderCell>
        <HeaderCell hideBelow="md">Watch</HeaderCell>
        <HeaderCell hideBelow="sm">Filed</HeaderCell>
        <HeaderCell hideBelow="sm">Ends</HeaderCell>
      </TableHead>
      <TableBody>
        {reports.map((report) => (
          <Row key={report.id}>
            <Cell>
              <ReportLink report={report} />{" "}
              <span className="text-xs whitespace-nowrap text-muted">{referenceOf(Number(report.id))}</span>
            </Cell>
            <Cell>
              {blockedBy.includes(report.id) ? (
                <Badge tone="danger">Blocks it</Badge>
              ) : (
                <StatusBadge {...report} />
              )}
            </Cell>
            <Cell hideBelow="md">{report.watch}</Cell>
            <Cell hideBelow="sm" className="text-muted">
              <RelativeTime date={report.createdAt} />
            </Cell>
            <Cell hideBelow="sm" className="text-muted">
              {report.status !== "active" ? (
                "—"
              ) : report.expiresAt ? (
                <RelativeTime date={report.expiresAt} />
              ) : (
                "When cleared"
              )}
            </Cell>
          </Row>
        ))}
      </TableBody>
    </Table>
  );
}
