import type { ReactElement } from "react";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";

/** Not a numeric keypad, which could not type a recovery code. */
export function CodeField({ autoFocus }: { autoFocus?: boolean }): ReactElement {
  return (
    <Field name="code" label="Code" hint="From your authenticator app, or one of your recovery codes.">
      <Input
        autoComplete="one-time-code"
        autoCapitalize="none"
        spellCheck={false}
        className="font-mono"
        required
        autoFocus={autoFocus}
      />
    </Field>
  );
}

export function ProofFields({ withCode }: { withCode: boolean }): ReactElement {
  return (
    <>
      <Field name="current" label="Your password">
        <Input type="password" autoComplete="current-password" required autoFocus />
      </Field>
      {withCode && <CodeField />}
    </>
  );
}
