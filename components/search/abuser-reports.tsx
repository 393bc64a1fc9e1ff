import type { ReactElement, ReactNode } from "react";
import { ReportLink } from "@/components/spam-reports/report-link";
import { StatusBadge } from "@/components/spam-reports/status-badge";
import { Card } from "@/components/ui/card";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { ShownReport } from "@/lib/spam/reports/with-allowed";

interface AbuserReportsProps {
  abuserId: string;
  reports: ShownReport[];
  children: ReactNode;
}

export function AbuserReports({ abuserId, reports, children }: AbuserReportsProps): ReactElement {
  return (
    <Card flush title={<span className="wrap-anywhere">Reports with the abuser id {abuserId}</span>}>
      <Table label="Reports">
        <TableHead>
          <HeaderCell>Address</HeaderCell>
          <HeaderCell>Status</HeaderCell>
          <HeaderCell>Site</HeaderCell>
          <HeaderCell hideBelow="md">Watch</HeaderCell>
          <HeaderCell hideBelow="sm">Filed</HeaderCell>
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
              <Cell>{report.site}</Cell>
              <Cell hideBelow="md">{report.watch}</Cell>
              <Cell hideBelow="sm" className="text-muted">
                <RelativeTime date={report.createdAt} />
              </Cell>
            </Row>
          ))}
        </TableBody>
      </Table>
      {children}
    </Card>
  );
}
