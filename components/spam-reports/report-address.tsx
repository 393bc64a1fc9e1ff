import type { ReactElement } from "react";
import { Address } from "@/components/ui/address";
import type { Report } from "@/lib/spam/reports/present";

/** A wider range is not masked. */
const MASK = /^[\d.]+\/24$|:\/48$/;

/** The words before a masked address, which by itself would read as a block of the whole network. */
function leadOf({ ip, maskedIp, source }: Report): string {
  if (ip !== undefined || !MASK.test(maskedIp)) return "";
  return source === "watch" ? "One visitor in " : "Within ";
}

/** For a label or a question: "Clear …?" */
export function reportName(report: Report): string {
  return report.ip ?? (leadOf(report) ? `the report within ${report.maskedIp}` : report.maskedIp);
}

export function ReportAddress({ report }: { report: Report }): ReactElement {
  return (
    <span>
      <span className="font-normal text-muted">{leadOf(report)}</span>
      <Address>{report.ip ?? report.maskedIp}</Address>
    </span>
  );
}
