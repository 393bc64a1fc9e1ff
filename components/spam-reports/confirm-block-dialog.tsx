"use client";

import { type ReactElement, useCallback, useState } from "react";
import { Alert } from "@/components/ui/alert";
import type { ActionResult } from "@/components/ui/call-action";
import { Checkbox } from "@/components/ui/checkbox";
import { FormDialog, type FormDialogProps } from "@/components/ui/form-dialog";
import type { Confirmed } from "@/lib/spam/reports/confirm-block";

type Question = keyof Confirmed;

const ANSWERS: Record<Question, string> = {
  confirmWide: "Block all of them",
  confirmOwn: "Block my own address too",
};
const QUESTIONS = Object.keys(ANSWERS) as Question[];

/** A form that blocks something. Each of the server's warnings about the range comes with a box to tick. */
export function ConfirmBlockDialog<Data>({
  action,
  children,
  ...dialog
}: FormDialogProps<Data>): ReactElement {
  const [warnings, setWarnings] = useState<Partial<Record<Question, string>>>({});

  async function submit(input: never): Promise<ActionResult<Data>> {
    const result = await action(input);
    const fields = result.ok ? undefined : result.fields;
    const asked = QUESTIONS.find((name) => fields?.[name]);
    if (!asked) return result;
    setWarnings((earlier) => ({ ...earlier, [asked]: fields![asked]![0] }));
    return { ok: false, error: "unconfirmed", message: "Nothing is blocked yet. Tick the box to go ahead." };
  }

  // A tick is for one range: it goes when the range is changed or the dialog is closed.
  const forgetOnClose = useCallback(() => () => setWarnings({}), []);
  function forgetOnChange({ target }: { target: EventTarget }): void {
    if (target instanceof Element && target.matches("[name=ip], [name=prefix]")) setWarnings({});
  }

  return (
    <FormDialog {...dialog} action={submit}>
      <div ref={forgetOnClose} onChange={forgetOnChange} className="contents">
        {children}
      </div>
      {QUESTIONS.filter((name) => warnings[name]).map((name) => (
        <Alert key={name} tone="warning">
          <p className="mb-2">{warnings[name]}</p>
          <Checkbox name={name} label={ANSWERS[name]} />
        </Alert>
      ))}
    </FormDialog>
  );
}
