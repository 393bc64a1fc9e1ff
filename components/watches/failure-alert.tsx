import Link from "next/link";
import type { ReactElement } from "react";
import { Alert } from "@/components/ui/alert";
import { RelativeTime } from "@/components/ui/relative-time";
import type { ConditionFailure } from "@/lib/spam/watches/vetoes";
import { watchesHref } from "./describe-watch";

export function FailureAlert({
  siteId,
  failures,
}: {
  siteId: string;
  failures: ConditionFailure[];
}): ReactElement | null {
  if (failures.length === 0) return null;
  return (
    <Alert tone="danger" title="Reports were not filed, because a condition failed">
      <ul className="wrap-anywhere">
        {failures.map(({ watch, condition, count, lastAt }) => (
          <li key={`${watch} ${condition}`}>
            <Link href={`${watchesHref(siteId, watch, { failed: "true" })}#vetoes`} className="underline">
              {condition} on {watch}
            </Link>{" "}
            failed {count === 1 ? "once" : `${count.toLocaleString("en-US")} times`} in the last 24 hours,
            most recently <RelativeTime date={lastAt} />.
          </li>
        ))}
      </ul>
      <p>Conditions are in doorward.config.mjs. A change there needs a restart.</p>
    </Alert>
  );
}
