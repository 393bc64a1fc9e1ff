import type { ReactElement } from "react";
import { blockAddressAction } from "@/app/(dashboard)/spam-reports/actions";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { ConfirmBlockDialog } from "./confirm-block-dialog";

export function BlockDialog({ site }: { site: string }): ReactElement {
  return (
    <ConfirmBlockDialog
      trigger={<Button variant="primary">Block an address</Button>}
      title="Block an address"
      action={blockAddressAction}
      values={{ site }}
      submitLabel="Block"
      successMessage="Address blocked"
    >
      <Field name="ip" label="Address" hint="One address, or a range such as 198.51.100.0/24.">
        <Input required className="font-mono" />
      </Field>
      <Field
        name="reason"
        label="Reason"
        hint="Shown to everyone who may read reports, and never to the visitor."
      >
        <Input maxLength={500} />
      </Field>
      <Field
        name="duration"
        label="Duration"
        hint="Such as 4h or 30d. Leave it empty to block until cleared."
      >
        <Input />
      </Field>
    </ConfirmBlockDialog>
  );
}
