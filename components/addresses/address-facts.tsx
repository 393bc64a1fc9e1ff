import type { ReactElement, ReactNode } from "react";
import { revokePassAction } from "@/app/(dashboard)/addresses/actions";
import { ActionButton } from "@/components/ui/action-button";
import { Address } from "@/components/ui/address";
import { Badge } from "@/components/ui/badge";
import { RelativeTime } from "@/components/ui/relative-time";
import { formatDuration } from "@/lib/config/duration";
import type { AddressOnSite } from "@/lib/spam/addresses/look-up-address";
import { referenceOf } from "@/lib/spam/blocklist/lookup";
import type { Auth } from "@/policies";

/** A site's allow rules, passes and counts for an address, a line each. */
export function AddressFacts({ auth, found }: { auth: Auth; found: AddressOnSite }): ReactElement {
  const revokes = auth.can("spamReport.restore", { siteId: found.site });
  return (
    <ul className="divide-y empty:hidden">
      {found.allowRules.map(({ id, ip, expiresAt, note }) => (
        <Fact key={`rule ${id}`} label={<Badge tone="success">Allow rule</Badge>}>
          <Address>{ip}</Address> is let in whatever reports cover it.{" "}
          {expiresAt && (
            <>
              The rule ends <RelativeTime date={expiresAt} />.{" "}
            </>
          )}
          <span className="text-muted">{note}</span>
        </Fact>
      ))}
      {found.passes.map(({ id, ip, reportId, createdBy, createdAt }) => (
        <Fact
          key={`pass ${id}`}
          label={<Badge tone="success">Pass</Badge>}
          action={
            revokes && (
              <ActionButton
                size="sm"
                action={revokePassAction}
                input={{ id }}
                confirm={{
                  title: `Revoke the pass of ${ip}?`,
                  description: `${referenceOf(Number(reportId))} blocks it again.`,
                  label: "Revoke pass",
                }}
                successMessage="Pass revoked"
              >
                Revoke
              </ActionButton>
            )
          }
        >
          <Address>{ip}</Address> is exempt from {referenceOf(Number(reportId))} until that ends.{" "}
          <span className="text-muted">
            Given by {createdBy} <RelativeTime date={createdAt} />.
          </span>
        </Fact>
      ))}
      {found.attempts.map(({ watch, count, limit, windowSeconds }) => (
        <Fact key={`watch ${watch}`} label={<Badge>Attempts</Badge>}>
          {count === null
            ? `The attempt store does not say how many count on the watch ${watch}.`
            : `${count.toLocaleString("en")} of ${limit.toLocaleString("en")} allowed in ${formatDuration(windowSeconds * 1000)}, on the watch ${watch}.`}
        </Fact>
      ))}
    </ul>
  );
}

function Fact({
  label,
  action,
  children,
}: {
  label: ReactNode;
  action?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <li className="flex flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2.5">
      <span className="w-20 shrink-0">{label}</span>
      <span className="min-w-0 flex-1 basis-48 wrap-anywhere">{children}</span>
      {action}
    </li>
  );
}
