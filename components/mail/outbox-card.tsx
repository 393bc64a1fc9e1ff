import { MailCheck } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { RelativeTime } from "@/components/ui/relative-time";
import type { WaitingMail } from "@/lib/notify/mail/mail-status";
import { MOST_COUNTED } from "@/lib/notify/queue";

export function OutboxCard({
  waiting,
  sending,
  children,
}: {
  waiting: WaitingMail[];
  sending: boolean;
  children: ReactNode;
}): ReactElement {
  return (
    <Card
      flush
      title="Outbox"
      description="Mail that fails is tried again for a week. In a flood, reports wait here for the next digest."
    >
      {waiting.length === 0 ? (
        <EmptyState
          icon={<MailCheck />}
          title="Nothing is waiting"
          description="Send a test mail to see that mail arrives."
        />
      ) : (
        <ul aria-label="Waiting mail" className="divide-y">
          {waiting.map(({ recipient, reports, since, nextTryAt, tries, lastError }) => (
            <li key={recipient} className="space-y-0.5 px-4 py-2.5 wrap-anywhere">
              <div className="flex flex-wrap items-center gap-x-2">
                <span className="font-medium">{recipient}</span>
                {lastError !== null && (
                  <Badge tone="danger">Failed {tries === 1 ? "once" : `${tries} times`}</Badge>
                )}
              </div>
              <p className="text-muted">
                {reports === 1
                  ? "1 report, filed"
                  : `${reports > MOST_COUNTED ? "More than " : ""}${Math.min(reports, MOST_COUNTED).toLocaleString("en-US")} reports, the first filed`}{" "}
                <RelativeTime date={since} />.{" "}
                {sending && (
                  <>
                    Next try <RelativeTime date={nextTryAt} />.
                  </>
                )}
              </p>
              {lastError !== null && <code className="block text-xs text-danger">{lastError}</code>}
            </li>
          ))}
        </ul>
      )}
      {children}
    </Card>
  );
}
