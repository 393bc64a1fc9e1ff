import type { ReactElement } from "react";
import { Checkbox } from "@/components/ui/checkbox";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, Row } from "@/components/ui/table";
import { useCan } from "@/lib/kit/react";
import type { Report } from "@/lib/spam/reports/present";
import { ClearButton } from "./clear-button";
import { ReportLink } from "./report-link";
import { StatusBadge } from "./status-badge";

interface ReportRowProps {
  report: Report;
  selected: boolean;
  onSelect: (selected: boolean) => void;
}

export function ReportRow({ report, selected, onSelect }: ReportRowProps): ReactElement {
  const clears = useCan("spamReport.clear", { siteId: report.site });
  const restores = useCan("spamReport.restore", { siteId: report.site });
  const { id, status, expiresAt } = report;
  const address = report.ip ?? report.maskedIp;
  const active = status === "active";
  return (
    <Row>
      {clears && (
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
            <ClearButton ids={[id]} name={address} undoable={restores} size="sm">
              Clear
            </ClearButton>
          )}
        </Cell>
      )}
    </Row>
  );
}
