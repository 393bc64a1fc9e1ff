import type { ReactElement } from "react";
import { Checkbox } from "@/components/ui/checkbox";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, Row } from "@/components/ui/table";
import { useCan } from "@/lib/kit/react";
import type { ShownReport } from "@/lib/spam/reports/with-allowed";
import { ClearButton } from "./clear-button";
import { reportName } from "./report-address";
import { ReportLink } from "./report-link";
import { StatusBadge } from "./status-badge";

interface ReportRowProps {
  report: ShownReport;
  selectable: boolean;
  selected: boolean;
  onSelect: (selected: boolean) => void;
}

export function ReportRow({ report, selectable, selected, onSelect }: ReportRowProps): ReactElement {
  const clears = useCan("spamReport.clear", { siteId: report.site });
  const restores = useCan("spamReport.restore", { siteId: report.site });
  const { id, status, expiresAt } = report;
  const address = reportName(report);
  const active = status === "active";
  return (
    <Row>
      {selectable && (
        <Cell>
          {active && (
            <Checkbox
              aria-label={`Select ${address}`}
              checked={selected}
              onChange={({ target }) => onSelect(target.checked)}
            />
          )}
        </Cell>
      )}
      <Cell className="xl:whitespace-nowrap xl:[&_wbr]:hidden">
        <ReportLink report={report} />
      </Cell>
      <Cell>
        <StatusBadge {...report} />
      </Cell>
      <Cell hideBelow="md" className="whitespace-nowrap">
        {report.watch}
      </Cell>
      <Cell hideBelow="xl" className="w-full max-w-0 truncate text-muted" title={report.reason ?? undefined}>
        {report.reason}
      </Cell>
      <Cell hideBelow="md" align="right">
        {report.counter}
      </Cell>
      <Cell hideBelow="sm" className="whitespace-nowrap text-muted">
        <RelativeTime date={report.createdAt} />
      </Cell>
      <Cell hideBelow="md" className="whitespace-nowrap text-muted">
        {status === "cleared" ? (
          "–"
        ) : expiresAt ? (
          <RelativeTime date={expiresAt} />
        ) : active ? (
          "When cleared"
        ) : (
          "–"
        )}
      </Cell>
      {clears && (
        <Cell align="right">
          {active && (
            <ClearButton
              ids={[id]}
              name={address}
              undoable={restores}
              onSuccess={() => onSelect(false)}
              size="sm"
            >
              Clear
            </ClearButton>
          )}
        </Cell>
      )}
    </Row>
  );
}
