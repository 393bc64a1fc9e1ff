"use client";

import type { ReactElement } from "react";
import { createFirstAdminAction } from "@/app/setup/actions";
import { ActionForm } from "@/components/ui/action-form";
import type { ActionResult } from "@/components/ui/call-action";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { passwordSignIn } from "./password-sign-in";

async function createAndSignIn(input: {
  token: string;
  email: string;
  password: string;
}): Promise<ActionResult<void>> {
  const result = await createFirstAdminAction(input);
  if (!result.ok) return result;
  if (await passwordSignIn({ email: input.email, password: input.password }, "/spam-reports"))
    location.assign("/sign-in");
  // The browser is leaving. Finishing would refresh this page, whose link is now used up.
  return new Promise(() => undefined);
}

export function FirstAdminForm({ token }: { token: string }): ReactElement {
  return (
    <ActionForm action={createAndSignIn} values={{ token }} submitLabel="Create admin" submitWide>
      <Field name="email" label="Email">
        <Input type="email" autoComplete="username" required autoFocus />
      </Field>
      <Field name="password" label="Password" hint="At least 8 characters.">
        <Input type="password" autoComplete="new-password" required />
      </Field>
    </ActionForm>
  );
}
