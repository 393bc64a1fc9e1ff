import Link from "next/link";
import type { ReactElement } from "react";
import { acceptAppealAction, declineAppealAction } from "@/app/(dashboard)/appeals/actions";
import { addressHref } from "@/components/addresses/address-href";
import { EventLines, tellsOfEvents } from "@/components/spam-reports/report-events";
import { ReportLink } from "@/components/spam-reports/report-link";
import { StatusBadge } from "@/components/spam-reports/status-badge";
import { ActionButton } from "@/components/ui/action-button";
import { Address } from "@/components/ui/address";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { RelativeTime } from "@/components/ui/relative-time";
import type { AppealEntry } from "@/lib/spam/appeals/list-appeals";
import type { Auth } from "@/policies";

const EVENTS = 5;

/** `data-key` names the key that presses a control in `AppealQueue`. */
export function AppealCard({ auth, ...entry }: AppealEntry & { auth: Auth }): ReactElement {
  const { appeal, report, now } = entry;
  return (
    <Card
      title={
        <>
          Appeal from{" "}
          <Link
            href={addressHref(appeal.ip, report.site)}
            prefetch={false}
            data-key="o"
            className="text-accent hover:underline"
          >
            <Address>{appeal.ip}</Address>
          </Link>
        </>
      }
      description={
        <span className="wrap-anywhere">
          On {report.site} · <RelativeTime date={appeal.createdAt} />
          {appeal.email && ` · ${appeal.email}`}
        </span>
      }
      actions={<Answer auth={auth} {...entry} />}
    >
      <div className={now ? "grid gap-x-6 gap-y-4 lg:grid-cols-[2fr_3fr]" : "space-y-3"}>
        <p className="whitespace-pre-wrap wrap-anywhere">{appeal.message}</p>
        <div className={now && "min-w-0 space-y-2 max-lg:border-t max-lg:pt-4 lg:border-l lg:pl-6"}>
          {now && <p className="wrap-anywhere">{now.summary}</p>}
          <p className="flex flex-wrap items-center gap-2 text-muted">
            <ReportLink report={report} /> <StatusBadge {...report} />
            {!now && <span className="wrap-anywhere">{report.reason}</span>}
          </p>
          {now && tellsOfEvents(now.events, appeal.ip) && (
            <>
              <h3 className="pt-1 text-xs font-medium text-muted">
                Evidence{now.events.length > EVENTS && `: the last ${EVENTS} events`}
              </h3>
              <EventLines events={now.events.slice(-EVENTS)} ip={appeal.ip} />
            </>
          )}
        </div>
      </div>
    </Card>
  );
}

async function Answer({ auth, appeal, report }: AppealEntry & { auth: Auth }): Promise<ReactElement> {
  const { id, ip, status, answeredBy } = appeal;
  if (status === "accepted" || status === "declined")
    return (
      <Badge tone={status === "accepted" ? "success" : "neutral"} className="max-w-64 truncate">
        {status === "accepted" ? "Accepted" : "Declined"} by {answeredBy}
      </Badge>
    );
  if (status !== "open" || report.status !== "active") return <Badge>Ended unanswered</Badge>;
  const accepting = await auth.decide("appeal.accept", { id, report: { siteId: report.site } });
  return (
    <>
      <ActionButton action={declineAppealAction} input={{ id }} successMessage="Appeal declined" data-key="d">
        Decline
      </ActionButton>
      <ActionButton
        action={acceptAppealAction}
        input={{ id }}
        successMessage={`${ip} is let in on ${report.site}`}
        variant="primary"
        reason={accepting.message}
        data-key="a"
      >
        Accept
      </ActionButton>
    </>
  );
}
