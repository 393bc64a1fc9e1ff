import type { ReactElement } from "react";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";

export function AllowFields(): ReactElement {
  return (
    <>
      <Field name="note" label="Note">
        <Input maxLength={500} placeholder="The office" />
      </Field>
      <Field
        name="duration"
        label="Duration"
        hint="Such as 4h or 30d. Leave it empty to keep the rule until it is removed."
      >
        <Input />
      </Field>
    </>
  );
}
