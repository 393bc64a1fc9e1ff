import type { ReactElement, ReactNode } from "react";
import { dismissRefusalsAction } from "@/app/(dashboard)/mail/actions";
import { ActionButton } from "@/components/ui/action-button";
import { Card } from "@/components/ui/card";
import { RelativeTime } from "@/components/ui/relative-time";
import type { RefusedMail } from "@/lib/notify/mail/refused-mail";

export function RefusedCard({
  refused,
  children,
}: {
  refused: RefusedMail[];
  children: ReactNode;
}): ReactElement {
  return (
    <Card
      flush
      title="Refused"
      description="The mail server refused these for good, so they are not tried again. They stay here for a week."
      actions={
        <ActionButton
          size="sm"
          action={dismissRefusalsAction}
          input={undefined}
          successMessage="Refusals dismissed"
        >
          Dismiss all
        </ActionButton>
      }
    >
      <ul aria-label="Refused mail" className="divide-y">
        {refused.map(({ id, recipient, reports, at, error }) => (
          <li key={id} className="space-y-0.5 px-4 py-2.5 wrap-anywhere">
            <span className="font-medium">{recipient}</span>
            <p className="text-muted">
              {reports === 1 ? "1 report" : `${reports.toLocaleString("en-US")} reports`}, refused{" "}
              <RelativeTime date={at} />.
            </p>
            <code className="block text-xs text-danger">{error}</code>
          </li>
        ))}
      </ul>
      {children}
    </Card>
  );
}
