import type { ReactElement } from "react";
import {
  allowReportAction,
  changeExpiryAction,
  restoreReportsAction,
  widenReportAction,
} from "@/app/(dashboard)/spam-reports/actions";
import { AllowFields } from "@/components/allow-rules/allow-fields";
import { ActionButton } from "@/components/ui/action-button";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { formatNetwork, parseNetwork, widen } from "@/lib/address";
import type { ReportDetails } from "@/lib/spam/reports/report-details";
import type { Auth } from "@/policies";
import { ClearButton } from "./clear-button";
import { ConfirmBlockDialog } from "./confirm-block-dialog";
import { reportName } from "./report-address";

const PREFIXES = { 4: [24, 22, 20, 16], 6: [64, 56, 48, 32] };

export function ReportActions({ auth, report, address }: ReportDetails & { auth: Auth }): ReactElement {
  const { id, status } = report;
  const site = { siteId: report.site };
  const active = status === "active";
  const restores = auth.can("spamReport.restore", site);
  const network = parseNetwork(report.ip ?? report.maskedIp)!;
  const prefixes = PREFIXES[network.family].filter((prefix) => prefix < network.prefix);

  return (
    <>
      {active && auth.can("spamReport.changeExpiry", site) && (
        <FormDialog
          trigger={<Button>Change expiry</Button>}
          title="Change expiry"
          action={changeExpiryAction}
          values={{ id }}
          submitLabel="Save"
          successMessage="Expiry changed"
        >
          <Field
            name="duration"
            label="Ends in"
            hint="From now, such as 4h or 30d. Leave it empty to block until cleared."
          >
            <Input />
          </Field>
        </FormDialog>
      )}
      {active && prefixes.length > 0 && auth.can("spamReport.widen", site) && (
        <ConfirmBlockDialog
          trigger={<Button>Widen to a range</Button>}
          title="Widen to a range"
          description="A new report blocks the whole range for as long as this one."
          action={widenReportAction}
          values={{ id }}
          submitLabel="Block range"
          successMessage="Range blocked"
        >
          <Field name="prefix" label="Range">
            <Select>
              {prefixes.map((prefix) => (
                <option key={prefix} value={prefix}>
                  {formatNetwork(widen(network, prefix))}
                </option>
              ))}
            </Select>
          </Field>
        </ConfirmBlockDialog>
      )}
      {address?.allowed === false && auth.can("spamReport.allow", site) && (
        <FormDialog
          trigger={<Button>Allow</Button>}
          title={`Allow ${report.ip}`}
          description="An allow rule beats this report and every later one."
          action={allowReportAction}
          values={{ id }}
          submitLabel="Allow address"
          successMessage="Address allowed"
        >
          <AllowFields />
        </FormDialog>
      )}
      {active && auth.can("spamReport.clear", site) && (
        <ClearButton ids={[id]} name={reportName(report)} undoable={restores} variant="primary">
          Clear
        </ClearButton>
      )}
      {status === "cleared" && restores && (
        <ActionButton action={restoreReportsAction} input={{ ids: [id] }} successMessage="Report restored">
          Restore
        </ActionButton>
      )}
    </>
  );
}
