import type { ReactElement } from "react";
import { Alert } from "@/components/ui/alert";
import type { SpamReport } from "@/lib/db";
import { stillBlocked } from "@/lib/spam/addresses/still-blocked";
import { statusOf } from "@/lib/spam/reports/status";
import type { Auth } from "@/policies";
import { LetInButton } from "./let-in-button";

/** For the page of a report that has ended. */
export async function StillBlockedAlert({
  auth,
  report,
}: {
  auth: Auth;
  report: SpamReport;
}): Promise<ReactElement | null> {
  if (statusOf(report) === "active" || !auth.can("spamReport.readAddress", report)) return null;
  const [found] = await stillBlocked(auth, [report]);
  if (!found) return null;
  const { ip, site, by, mayLetIn } = found;
  return (
    <Alert
      tone="warning"
      actions={
        mayLetIn && (
          <LetInButton ip={ip} site={site} size="sm">
            Let in
          </LetInButton>
        )
      }
    >
      This report has ended, but {ip} is still blocked by {by.join(" and ")}.
    </Alert>
  );
}
