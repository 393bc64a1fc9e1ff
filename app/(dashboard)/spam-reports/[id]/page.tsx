import { page } from "@/app/_guards/dashboard";
import { titleOf } from "@/app/_guards/title";
import { StillBlockedAlert } from "@/components/addresses/still-blocked-alert";
import { AppealCard } from "@/components/appeals/appeal-card";
import { AddressHistory } from "@/components/spam-reports/address-history";
import { AttemptTimeline } from "@/components/spam-reports/attempt-timeline";
import { ReportActions } from "@/components/spam-reports/report-actions";
import { ReportAddress } from "@/components/spam-reports/report-address";
import { ReportEvents } from "@/components/spam-reports/report-events";
import { ReportFacts } from "@/components/spam-reports/report-facts";
import { ReportNotes } from "@/components/spam-reports/report-notes";
import { Alert } from "@/components/ui/alert";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { referenceOf } from "@/lib/spam/blocklist/lookup";
import { findReport } from "@/lib/spam/reports/find-report";
import { detailsInput, reportDetails } from "@/lib/spam/reports/report-details";

export const generateMetadata = titleOf("Spam report", async (auth, params: { id: string }) =>
  referenceOf((await findReport(auth, params)).id),
);

export default page(
  "spamReport.show",
  { input: detailsInput, load: findReport },
  async (auth, input, row) => {
    const details = await reportDetails(auth, input);
    const { report, address, evidence, appeals } = details;
    const { id, ...query } = input;
    const path = `/spam-reports/${id}`;
    return (
      <>
        <PageHeader
          back={{ href: `/spam-reports?site=${report.site}`, label: "Spam reports" }}
          title={<ReportAddress report={report} />}
          actions={<ReportActions auth={auth} {...details} />}
        />
        {report.status === "active" && !report.enforced && (
          <Alert>This report blocks nobody: its watch only observes.</Alert>
        )}
        {report.allowed && report.enforced && (
          <Alert>An allow rule lets this address in, whatever this report says.</Alert>
        )}
        <StillBlockedAlert auth={auth} report={row} />
        <div className="grid items-start gap-5 xl:grid-cols-[24rem_1fr]">
          <ReportFacts {...details} />
          <div className="flex min-w-0 flex-col gap-5">
            {appeals.data.map((appeal) => (
              <AppealCard key={appeal.id} auth={auth} appeal={appeal} report={report} />
            ))}
            <Pager {...pageLinks(path, query, appeals, "appeals")} />
            {address && <ReportEvents events={address.events} ip={report.ip} />}
            {evidence && <AttemptTimeline {...evidence} />}
            {address && <AddressHistory reports={address.history} />}
            {address && (
              <ReportNotes
                id={report.id}
                notes={address.notes.data}
                pages={pageLinks(path, query, address.notes, "notes")}
                writable={auth.can("spamReport.annotate", row)}
              />
            )}
          </div>
        </div>
      </>
    );
  },
);
