"use client";

import type { ActionResult } from "@doorward/kit/next";
import { type ReactNode, useActionState } from "react";

interface Props {
  action: (previous: unknown, form: FormData) => Promise<ActionResult<unknown>>;
  children: ReactNode;
}

/** A form that shows why its action refused. */
export function ActionForm({ action, children }: Props): ReactNode {
  const [result, submit] = useActionState(action, null);
  return (
    <form action={submit}>
      {children}
      {result?.ok === false && <p role="alert">{result.message}</p>}
    </form>
  );
}
