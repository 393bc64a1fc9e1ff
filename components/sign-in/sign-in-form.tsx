"use client";

import { type ReactElement, type SubmitEvent, useState } from "react";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { useHydrated } from "@/components/ui/use-hydrated";
import { passwordSignIn, signInMessage } from "./password-sign-in";

export function SignInForm({ next, error }: { next: string; error: string | undefined }): ReactElement {
  const [message, setMessage] = useState(error && signInMessage(error));
  const [pending, setPending] = useState(false);
  const hydrated = useHydrated();

  async function submit(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    setMessage(undefined);
    setPending(true);
    const failure = await passwordSignIn(form.get("email") as string, form.get("password") as string, next);
    setMessage(failure);
    setPending(failure === undefined);
  }

  return (
    <form method="post" className="space-y-4" onSubmit={(event) => void submit(event)}>
      {message && <Alert tone="danger">{message}</Alert>}
      <Field name="email" label="Email">
        <Input type="email" autoComplete="username" required autoFocus />
      </Field>
      <Field name="password" label="Password">
        <Input type="password" autoComplete="current-password" required />
      </Field>
      <Button type="submit" variant="primary" className="w-full" pending={pending} disabled={!hydrated}>
        Sign in
      </Button>
    </form>
  );
}
