import Link from "next/link";
import type { ReactElement } from "react";
import type { Report } from "@/lib/spam/reports/present";
import { LoadingBar } from "@/components/ui/loading-bar";
import { ReportAddress } from "./report-address";

export function ReportLink({ report }: { report: Report }): ReactElement {
  const query = report.site === "default" ? "" : `?site=${report.site}`;
  return (
    <Link
      href={`/spam-reports/${report.id}${query}`}
      prefetch={false}
      className="font-medium hover:text-accent hover:underline"
    >
      <ReportAddress report={report} />
      <LoadingBar />
    </Link>
  );
}
