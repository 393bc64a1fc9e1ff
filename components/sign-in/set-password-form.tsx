"use client";

import type { ReactElement } from "react";
import { setPasswordAction } from "@/app/set-password/actions";
import { ActionForm } from "@/components/ui/action-form";
import type { ActionResult } from "@/components/ui/call-action";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { passwordSignIn } from "./password-sign-in";

export function SetPasswordForm({ token, email }: { token: string; email: string }): ReactElement {
  async function setAndSignIn({ password }: { password: string }): Promise<ActionResult<void>> {
    const result = await setPasswordAction({ token, password });
    if (!result.ok) return result;
    // A second factor is still asked for, on the sign-in page.
    if (await passwordSignIn({ email, password }, "/spam-reports")) location.assign("/sign-in?password=set");
    // The browser is leaving. Finishing would refresh this page, whose link is now used up.
    return new Promise(() => undefined);
  }

  return (
    <ActionForm action={setAndSignIn} submitLabel="Set password" submitWide>
      <Field label="Email">
        <Input type="email" autoComplete="username" value={email} readOnly />
      </Field>
      <Field name="password" label="Password" hint="At least 8 characters.">
        <Input type="password" autoComplete="new-password" required autoFocus />
      </Field>
    </ActionForm>
  );
}
