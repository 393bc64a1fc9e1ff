import type { ReactElement } from "react";
import { acceptAppealAction, declineAppealAction } from "@/app/(dashboard)/appeals/actions";
import { ReportLink } from "@/components/spam-reports/report-link";
import { StatusBadge } from "@/components/spam-reports/status-badge";
import { ActionButton } from "@/components/ui/action-button";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { RelativeTime } from "@/components/ui/relative-time";
import type { Appeal } from "@/lib/db";
import type { Report } from "@/lib/spam/reports/present";
import type { Auth } from "@/policies";

export async function AppealCard({
  auth,
  appeal,
  report,
}: {
  auth: Auth;
  appeal: Appeal;
  report: Report;
}): Promise<ReactElement> {
  const { id, ip, email, status, answeredBy } = appeal;
  const accepting = await auth.decide("appeal.accept", { id, report: { siteId: report.site } });
  const actions =
    status === "open" && report.status === "active" ? (
      <>
        <ActionButton action={declineAppealAction} input={{ id }} successMessage="Appeal declined">
          Decline
        </ActionButton>
        <ActionButton
          action={acceptAppealAction}
          input={{ id }}
          successMessage="Appeal accepted"
          variant="primary"
          reason={accepting.message}
        >
          Accept
        </ActionButton>
      </>
    ) : (
      <Badge tone={status === "accepted" ? "success" : "neutral"} className="max-w-64 truncate">
        {status === "open"
          ? "Ended unanswered"
          : `${status === "accepted" ? "Accepted" : "Declined"} by ${answeredBy}`}
      </Badge>
    );
  return (
    <Card
      title={`Appeal from ${ip}`}
      description={
        <>
          <RelativeTime date={appeal.createdAt} />
          {email && <span className="wrap-anywhere"> · {email}</span>}
        </>
      }
      actions={actions}
    >
      <p className="whitespace-pre-wrap wrap-anywhere">{appeal.message}</p>
      <p className="mt-3 flex flex-wrap items-center gap-2 text-muted">
        <ReportLink report={report} /> <StatusBadge {...report} />{" "}
        <span className="wrap-anywhere">{report.reason}</span>
      </p>
    </Card>
  );
}
