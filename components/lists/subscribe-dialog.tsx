import type { ReactElement } from "react";
import { addListAction } from "@/app/(dashboard)/lists/actions";
import { FORMAT_NAMES } from "@/components/imports/format-names";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";

export function SubscribeDialog({ site }: { site: string }): ReactElement {
  return (
    <FormDialog
      trigger={<Button variant="primary">Subscribe to a list</Button>}
      title="Subscribe to a list"
      description="Its publisher will decide whom this site blocks, so choose one that you trust."
      action={addListAction}
      values={{ site }}
      submitLabel="Subscribe"
      successMessage="Subscribed. The first fetch is starting."
    >
      <Field name="name" label="Name" hint="Lowercase letters, digits and dashes.">
        <Input required maxLength={58} />
      </Field>
      <Field name="url" label="URL">
        <Input required type="url" autoComplete="off" placeholder="https://lists.example.org/drop.txt" />
      </Field>
      <Field name="every" label="Fetch every" hint="Such as 1h or 1d. Mind the publisher's terms.">
        <Input defaultValue="6h" />
      </Field>
      <Field name="format" label="Format">
        <Select>
          <option value="">Find it from the content</option>
          {Object.entries(FORMAT_NAMES).map(([format, label]) => (
            <option key={format} value={format}>
              {label}
            </option>
          ))}
        </Select>
      </Field>
      <Field
        name="columns"
        label="Columns"
        hint="Only for a table that is unclear, such as address,prefix,ignore."
      >
        <Input />
      </Field>
    </FormDialog>
  );
}
