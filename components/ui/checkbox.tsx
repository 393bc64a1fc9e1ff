"use client";

import clsx from "clsx";
import { use, useId, type ComponentProps, type ReactElement, type ReactNode } from "react";
import { ControlContext } from "./field";

export interface CheckboxProps extends Omit<ComponentProps<"input">, "type" | "children"> {
  /** Without a label, as in a grid, give an `aria-label`. */
  label?: ReactNode;
  hint?: ReactNode;
}

/**
 * In an `ActionForm`, checkboxes with a `value` are a group and submit an array, empty if none is ticked.
 * One without a `value` submits "on" when ticked and nothing otherwise.
 */
export function Checkbox({ label, hint, className, ...props }: CheckboxProps): ReactElement {
  const control = use(ControlContext);
  const ownId = useId();
  const id = props.id ?? control.id ?? ownId;
  const describedBy = clsx(hint !== undefined && `${id}-note`, control["aria-describedby"]);

  return (
    <span className={clsx("inline-flex items-start gap-2 py-0.5 align-middle", className)}>
      <input
        {...control}
        aria-describedby={describedBy || undefined}
        {...props}
        id={id}
        type="checkbox"
        className="mt-0.5 size-4 shrink-0 accent-accent-solid disabled:cursor-not-allowed"
      />
      {label !== undefined && (
        <span className="flex min-w-0 flex-col">
          <label htmlFor={id}>{label}</label>
          {hint !== undefined && (
            <span id={`${id}-note`} className="text-xs text-muted">
              {hint}
            </span>
          )}
        </span>
      )}
    </span>
  );
}
