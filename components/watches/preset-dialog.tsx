import type { ComponentProps, ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/checkbox";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { PRESET_NAMES, PRESETS } from "@/lib/events";
import { TryOnLog } from "./try-on-log";

export function PresetDialog({
  site,
  action,
}: { site: string } & Pick<ComponentProps<typeof FormDialog>, "action">): ReactElement {
  return (
    <FormDialog
      wide
      trigger={<Button>From a preset</Button>}
      title="New watch from a preset"
      action={action}
      values={{ site }}
      submitLabel="Create watch"
      successMessage="Watch created"
    >
      <Field name="preset" label="What to stop" hint="You can change every setting afterwards.">
        <Select>
          {PRESET_NAMES.map((name) => (
            <option key={name} value={name}>
              {PRESETS[name].about}
            </option>
          ))}
        </Select>
      </Field>
      <Field name="name" label="Name" hint="Such as ssh. It cannot be changed.">
        <Input required maxLength={63} autoCapitalize="none" className="font-mono" />
      </Field>
      <Checkbox
        name="observe"
        label="Observe only"
        hint="Reports are listed and mailed, but nobody is blocked."
      />
      <TryOnLog site={site} />
    </FormDialog>
  );
}
