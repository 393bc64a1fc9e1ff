"use client";

import type { ActionResult } from "doorward/next";
import { type ReactNode, useActionState } from "react";

interface Props {
  action: (previous: unknown, form: FormData) => Promise<ActionResult<unknown>>;
  /** Sent along with the visible fields. */
  values?: Record<string, string>;
  children: ReactNode;
}

/** A form that shows why its action refused. */
export function ActionForm({ action, values = {}, children }: Props): ReactNode {
  const [result, submit] = useActionState<ActionResult<unknown> | null, FormData>(action, null);
  return (
    <form action={submit}>
      {Object.entries(values).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      {children}
      {result?.ok === false && <p role="alert">{result.message}</p>}
    </form>
  );
}
