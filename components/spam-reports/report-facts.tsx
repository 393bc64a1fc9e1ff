import Link from "next/link";
import type { ReactElement } from "react";
import { addressHref } from "@/components/addresses/address-href";
import { Address } from "@/components/ui/address";
import { Card } from "@/components/ui/card";
import { DescriptionList } from "@/components/ui/description-list";
import { RelativeTime } from "@/components/ui/relative-time";
import { referenceOf } from "@/lib/spam/blocklist/lookup";
import type { ReportDetails } from "@/lib/spam/reports/report-details";
import { StatusBadge } from "./status-badge";

const COUNTRIES = new Intl.DisplayNames("en", { type: "region" });

export function ReportFacts({ report, endedAt, address }: ReportDetails): ReactElement {
  const { status, expiresAt, abuserId, country, asn, asName } = report;
  const end = status === "cleared" ? endedAt : (expiresAt ?? endedAt);
  const abuser = address?.abuserUrl ? (
    <a href={address.abuserUrl} target="_blank" rel="noreferrer" className="text-accent underline">
      {abuserId}
    </a>
  ) : (
    abuserId
  );
  return (
    <Card>
      <DescriptionList
        items={[
          { label: "Status", value: <StatusBadge {...report} /> },
          {
            label: "Address",
            value: (
              <Link
                href={addressHref(report.ip ?? report.maskedIp, report.site)}
                prefetch={false}
                className="text-accent underline"
              >
                All that is known of it
              </Link>
            ),
          },
          { label: "Reason", value: report.reason },
          { label: "Watch", value: report.watch },
          { label: "Counter", value: report.counter },
          { label: "Abuser", value: abuser },
          { label: "Filed", value: <RelativeTime date={report.createdAt} /> },
          {
            label: status === "active" ? "Ends" : "Ended",
            value: end === null ? "When cleared" : <RelativeTime date={end} />,
          },
          { label: "Network", value: <Address>{report.maskedIp}</Address> },
          { label: "Country", value: country && (COUNTRIES.of(country) ?? country) },
          { label: "Provider", value: asn ? `AS${asn} ${asName ?? ""}` : asName },
          { label: "Site", value: report.site },
          { label: "Reference", value: referenceOf(Number(report.id)) },
        ]}
      />
    </Card>
  );
}
