import type { ReactElement } from "react";
import { Alert } from "@/components/ui/alert";
import { RelativeTime } from "@/components/ui/relative-time";
import type { ShownWarning } from "@/lib/spam/health";

/** More would push the page out of sight. */
const SHOWN = 2;

export function StandingWarnings({ warnings }: { warnings: ShownWarning[] }): ReactElement | null {
  if (warnings.length === 0) return null;
  const alerts = warnings.map((warning) => (
    <WarningAlert key={warning.part + warning.message} {...warning} />
  ));
  const more = alerts.slice(SHOWN);
  return (
    <section aria-label="Warnings" className="space-y-2 wrap-anywhere">
      {alerts.slice(0, SHOWN)}
      {more.length > 0 && (
        <details className="space-y-2">
          <summary className="w-fit cursor-pointer font-medium">
            {more.length} more {more.length === 1 ? "warning" : "warnings"}
          </summary>
          {more}
        </details>
      )}
    </section>
  );
}

function WarningAlert({ message, advice, since, hosts, vital }: ShownWarning): ReactElement {
  return (
    <Alert tone={vital ? "danger" : "warning"} title={message}>
      {advice.split("`").map((text, index) => (index % 2 === 1 ? <code key={index}>{text}</code> : text))}{" "}
      <span className="text-muted">
        Began <RelativeTime date={since} /> on {hosts.join(", ")}.
      </span>
    </Alert>
  );
}
