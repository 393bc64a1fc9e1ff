"use client";

import clsx from "clsx";
import { useRouter } from "next/navigation";
import { useEffect, useRef, useState, useTransition } from "react";
import type { ReactElement, ReactNode, SubmitEvent } from "react";
import { Alert } from "./alert";
import { Button, type ButtonLook } from "./button";
import { callAction, type Action, type SuccessMessage } from "./call-action";
import { FieldErrorsContext } from "./field";
import { placeErrors, type FormErrors } from "./form-errors";
import { formValues } from "./form-values";
import { toast } from "./toast";
import { useHydrated } from "./use-hydrated";

export interface ActionFormProps<Data> {
  /** Gets the fields as strings, or arrays of them, whatever input it declares: it must validate them. */
  action: Action<never, Data>;
  /** Sent along with the fields, such as a record's id. */
  values?: Record<string, unknown>;
  submitLabel: ReactNode;
  submitVariant?: ButtonLook["variant"];
  /** A submit button as wide as the form, as on a `CenteredPage`. */
  submitWide?: boolean;
  /** Why the form may not be sent; disables the submit button. */
  reason?: string;
  /** Buttons to show before the submit button. */
  secondaryActions?: ReactNode;
  successMessage?: SuccessMessage<Data>;
  /** Empties the fields after a success, for a form that adds one thing after another. */
  resetOnSuccess?: boolean;
  onSuccess?: (data: Data) => void;
  className?: string;
  children?: ReactNode;
}

const noErrors: FormErrors = { fields: new Map(), general: [] };

function fieldNames(form: HTMLFormElement): string[] {
  return [...form.querySelectorAll<HTMLElement>("[data-field]")].flatMap(
    ({ dataset }) => dataset.field ?? [],
  );
}

/**
 * <ActionForm action={renameSiteAction} values={{ id }} submitLabel="Save" successMessage="Site renamed">
 *   <Field name="name" label="Name"><Input defaultValue={name} required /></Field>
 * </ActionForm>
 */
export function ActionForm<Data>(props: ActionFormProps<Data>): ReactElement {
  const { action, values, reason, successMessage, submitWide } = props;
  const router = useRouter();
  const hydrated = useHydrated();
  const formRef = useRef<HTMLFormElement>(null);
  const [errors, setErrors] = useState(noErrors);
  const [pending, startTransition] = useTransition();

  useEffect(() => {
    if (errors.fields.size > 0) formRef.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [errors]);

  async function send(form: HTMLFormElement): Promise<void> {
    const result = await callAction(action, { ...formValues(form), ...values } as never);
    if (!result.ok) {
      // A dialog that was closed in the meantime has nowhere to show the error.
      if (form.isConnected) setErrors(placeErrors(result, fieldNames(form)));
      else toast(result.message, { tone: "danger" });
      return;
    }
    const message = typeof successMessage === "function" ? successMessage(result.data) : successMessage;
    if (message) toast(message);
    if (props.resetOnSuccess) form.reset();
    props.onSuccess?.(result.data);
    startTransition(() => router.refresh());
  }

  // Not React's `action` prop: that empties the fields after a failure too.
  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    // React bubbles events through portals, so a dialog's form would also submit a form around its trigger.
    event.stopPropagation();
    if (pending || reason) return;
    const form = event.currentTarget;
    setErrors(noErrors);
    startTransition(() => send(form));
  }

  // Until the script runs the button is off, and POST keeps the values out of the URL whatever else submits.
  return (
    <form
      ref={formRef}
      method="post"
      onSubmit={submit}
      className={clsx("flex flex-col gap-4", props.className)}
    >
      <FieldErrorsContext value={errors.fields}>{props.children}</FieldErrorsContext>
      {errors.general.length > 0 && (
        <Alert tone="danger">
          {errors.general.map((message) => (
            <p key={message}>{message}</p>
          ))}
        </Alert>
      )}
      <div className="flex flex-wrap justify-end gap-2">
        {props.secondaryActions}
        <Button
          type="submit"
          variant={props.submitVariant ?? "primary"}
          size={submitWide ? "lg" : "md"}
          className={clsx(submitWide && "w-full")}
          pending={pending}
          disabled={!hydrated || Boolean(reason)}
          reason={reason}
        >
          {props.submitLabel}
        </Button>
      </div>
    </form>
  );
}
