"use client";

import { type ReactElement, type SubmitEvent, useState } from "react";
import { CodeField } from "@/components/second-factor/proof-fields";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { formValues } from "@/components/ui/form-values";
import { Input } from "@/components/ui/input";
import { useHydrated } from "@/components/ui/use-hydrated";
import { CODE_REQUIRED, passwordSignIn, signInMessage } from "./password-sign-in";

export function SignInForm({ next, error }: { next: string; error: string | undefined }): ReactElement {
  const [message, setMessage] = useState(error && signInMessage(error));
  const [pending, setPending] = useState(false);
  const [asksCode, setAsksCode] = useState(false);
  const hydrated = useHydrated();

  async function submit(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    const credentials = formValues(event.currentTarget) as { email: string; password: string; code?: string };
    setMessage(undefined);
    setPending(true);
    const failure = await passwordSignIn(credentials, next);
    if (failure === CODE_REQUIRED) setAsksCode(true);
    else setMessage(failure && signInMessage(failure));
    setPending(failure === undefined);
  }

  return (
    <form method="post" className="space-y-4" onSubmit={(event) => void submit(event)}>
      {message && <Alert tone="danger">{message}</Alert>}
      <Field name="email" label="Email">
        <Input type="email" autoComplete="username" required autoFocus onChange={() => setAsksCode(false)} />
      </Field>
      <Field name="password" label="Password">
        <Input type="password" autoComplete="current-password" required />
      </Field>
      {asksCode && <CodeField autoFocus />}
      <Button type="submit" variant="primary" className="w-full" pending={pending} disabled={!hydrated}>
        Sign in
      </Button>
    </form>
  );
}
