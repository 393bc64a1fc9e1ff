"use client";

import { useState, type ReactElement } from "react";
import { ActionForm, type ActionFormProps } from "./action-form";
import { Dialog, DialogClose, type DialogProps } from "./dialog";

export interface FormDialogProps<Data>
  extends
    Omit<ActionFormProps<Data>, "secondaryActions">,
    Pick<DialogProps, "title" | "description" | "wide"> {
  /** A `Button`; give that a `reason` when the form may not be opened. */
  trigger: ReactElement;
}

/**
 * <FormDialog trigger={<Button>New site</Button>} title="New site" action={createSiteAction} submitLabel="Create">
 *   <Field name="slug" label="Slug"><Input required /></Field>
 * </FormDialog>
 */
export function FormDialog<Data>({
  trigger,
  title,
  description,
  wide,
  onSuccess,
  ...form
}: FormDialogProps<Data>): ReactElement {
  const [open, setOpen] = useState(false);

  function succeed(data: Data): void {
    setOpen(false);
    onSuccess?.(data);
  }

  return (
    <Dialog
      trigger={trigger}
      title={title}
      description={description}
      wide={wide}
      open={open}
      onOpenChange={setOpen}
    >
      <ActionForm {...form} secondaryActions={<DialogClose />} onSuccess={succeed} />
    </Dialog>
  );
}
