"use client";

import { signIn } from "next-auth/react";
import { type ReactElement, useTransition } from "react";
import { Button } from "@/components/ui/button";
import { toast } from "@/components/ui/toast";
import { useHydrated } from "@/components/ui/use-hydrated";
import { signInMessage } from "./password-sign-in";

/** Not a form: the CSP lets no form lead to another origin. */
export function SignOnButton({ next }: { next: string }): ReactElement {
  const [pending, startTransition] = useTransition();
  const hydrated = useHydrated();

  async function leave(): Promise<void> {
    await signIn("oidc", { callbackUrl: next }).catch(() => toast(signInMessage(""), { tone: "danger" }));
  }

  return (
    <div className="border-t pt-4">
      <Button
        className="w-full"
        pending={pending}
        disabled={!hydrated}
        onClick={() => startTransition(leave)}
      >
        Use single sign-on
      </Button>
    </div>
  );
}
