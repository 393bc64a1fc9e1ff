"use client";

import { type ReactElement, useState } from "react";
import { Alert } from "@/components/ui/alert";
import type { ActionResult } from "@/components/ui/call-action";
import { Checkbox } from "@/components/ui/checkbox";
import { FormDialog, type FormDialogProps } from "@/components/ui/form-dialog";

/** A form that blocks something. When the server warns that it covers the user's own address, it asks to confirm. */
export function OwnAddressDialog<Data>({ action, children, ...dialog }: FormDialogProps<Data>): ReactElement {
  const [warning, setWarning] = useState<string>();

  async function submit(input: never): Promise<ActionResult<Data>> {
    const result = await action(input);
    const own = result.ok ? undefined : result.fields?.confirmOwn?.[0];
    setWarning(own);
    return own
      ? { ok: false, error: "own_address", message: "Nothing is blocked yet. Tick the box to go ahead." }
      : result;
  }

  return (
    <FormDialog {...dialog} action={submit}>
      {children}
      {warning && (
        <Alert tone="warning">
          <p className="mb-2">{warning}</p>
          <Checkbox name="confirmOwn" label="Block my own address too" />
        </Alert>
      )}
    </FormDialog>
  );
}
