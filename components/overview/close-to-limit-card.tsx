import Link from "next/link";
import type { ReactElement } from "react";
import { addressHref } from "@/components/addresses/address-href";
import { Address } from "@/components/ui/address";
import { Card } from "@/components/ui/card";
import { RelativeTime } from "@/components/ui/relative-time";
import { durationText } from "@/components/watches/describe-watch";
import type { CloseToLimit } from "@/lib/spam/stats/close-to-limit";

interface CloseToLimitCardProps {
  counts: CloseToLimit[];
  /** Left out where one site is in view. */
  siteName: ((siteId: string) => string) | undefined;
}

export function CloseToLimitCard({ counts, siteName }: CloseToLimitCardProps): ReactElement {
  return (
    <Card flush title="Close to a limit">
      {counts.length === 0 && <p className="p-4 text-muted">Nobody has used half of a watch’s limit.</p>}
      <ol className="divide-y empty:hidden">
        {counts.map(
          ({ siteId, watch, ip, maskedIp, abuserId, attempts, limit, windowSeconds, at }, index) => (
            <li
              key={ip ? `${siteId} ${watch} ${abuserId ?? ip}` : index}
              className="flex items-center gap-3 px-4 py-2"
            >
              <div className="min-w-0 flex-1">
                {!ip && <span className="text-muted">Someone in </span>}
                <Link
                  href={addressHref(ip ?? maskedIp, siteId)}
                  prefetch={false}
                  className="rounded-xs hover:underline"
                >
                  <Address>{ip ?? maskedIp}</Address>
                </Link>
                <p className="truncate text-xs text-muted">
                  {[watch, abuserId, siteName?.(siteId)].filter(Boolean).join(" · ")} ·{" "}
                  <RelativeTime date={at} />
                </p>
              </div>
              <div className="min-w-24 text-right whitespace-nowrap">
                {attempts.toLocaleString("en")} of {limit.toLocaleString("en")}{" "}
                <span className="text-xs text-muted">in {durationText(windowSeconds)}</span>
                <div className="mt-1 ml-auto h-1 w-24 overflow-clip rounded-full bg-subtle">
                  <div className="h-full bg-accent-solid" style={{ width: `${(100 * attempts) / limit}%` }} />
                </div>
              </div>
            </li>
          ),
        )}
      </ol>
    </Card>
  );
}
