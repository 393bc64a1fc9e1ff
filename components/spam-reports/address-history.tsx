import type { ReactElement } from "react";
import { Card } from "@/components/ui/card";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { ShownReport } from "@/lib/spam/reports/with-allowed";
import { ReportLink } from "./report-link";
import { StatusBadge } from "./status-badge";

export function AddressHistory({ reports }: { reports: ShownReport[] }): ReactElement {
  if (reports.length === 0)
    return <Card title="History" description="No other report of this site touches this address." />;
  return (
    <Card flush title="History" description="The latest other reports that touch this address.">
      <Table label="Other reports">
        <TableHead>
          <HeaderCell>Address</HeaderCell>
          <HeaderCell>Status</HeaderCell>
          <HeaderCell hideBelow="sm">Watch</HeaderCell>
          <HeaderCell>Filed</HeaderCell>
        </TableHead>
        <TableBody>
          {reports.map((report) => (
            <Row key={report.id}>
              <Cell>
                <ReportLink report={report} />
              </Cell>
              <Cell>
                <StatusBadge {...report} />
              </Cell>
              <Cell hideBelow="sm">{report.watch}</Cell>
              <Cell className="text-muted">
                <RelativeTime date={report.createdAt} />
              </Cell>
            </Row>
          ))}
        </TableBody>
      </Table>
    </Card>
  );
}
