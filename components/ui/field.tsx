"use client";

import clsx from "clsx";
import { createContext, use, useId, type ReactElement, type ReactNode } from "react";

interface ControlProps {
  id?: string;
  name?: string;
  "aria-describedby"?: string;
  "aria-invalid"?: true;
}

/** What a `Field` hands to the control inside it. */
export const ControlContext = createContext<ControlProps>({});

/** The errors of the surrounding `ActionForm`, by field name. */
export const FieldErrorsContext = createContext<ReadonlyMap<string, string>>(new Map());

export interface FieldProps {
  label: ReactNode;
  /** Names the control inside, and picks this field's error from the surrounding `ActionForm`. */
  name?: string;
  hint?: ReactNode;
  error?: string;
  /** For several checkboxes under one label. */
  group?: boolean;
  className?: string;
  children: ReactNode;
}

/** `<Field name="ip" label="Address" hint="One address or a range"><Input required /></Field>` */
export function Field({ label, name, hint, error, group, className, children }: FieldProps): ReactElement {
  const id = useId();
  const formErrors = use(FieldErrorsContext);
  const message = error ?? (name === undefined ? undefined : formErrors.get(name));
  const control: ControlProps = {
    id: group ? undefined : id,
    name,
    "aria-describedby": clsx(message && `${id}-error`, hint !== undefined && `${id}-hint`) || undefined,
    "aria-invalid": message ? true : undefined,
  };
  const Wrapper = group ? "fieldset" : "div";

  return (
    <Wrapper data-field={name} className={clsx("flex min-w-0 flex-col gap-1.5", className)}>
      {group ? (
        <legend className="mb-1.5 font-medium">{label}</legend>
      ) : (
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
      )}
      <ControlContext value={control}>{children}</ControlContext>
      {message && (
        <p id={`${id}-error`} role="alert" className="text-xs text-danger">
          {message}
        </p>
      )}
      {hint !== undefined && (
        <p id={`${id}-hint`} className="text-xs text-muted">
          {hint}
        </p>
      )}
    </Wrapper>
  );
}
