import type { Metadata } from "next";
import { z } from "zod";
import { publicPage } from "@/app/_guards/dashboard";
import { CenteredPage } from "@/components/shell/centered-page";
import { NoUserYet } from "@/components/sign-in/no-user-yet";
import { SignInForm } from "@/components/sign-in/sign-in-form";
import { SignOnButton } from "@/components/sign-in/sign-on-button";
import { Alert } from "@/components/ui/alert";
import { settings } from "@/lib/config/settings";
import { returnPath } from "@/lib/identity/sign-in/return-path";
import { hasUsers } from "@/lib/identity/users/first-admin";

export const metadata: Metadata = { title: "Sign in" };

const input = z.object({
  next: z.unknown().optional(),
  error: z.string().optional().catch(undefined),
  password: z.unknown().optional(),
});

export default publicPage({ input }, async (_auth, { next, error, password }) => (
  <CenteredPage title="Sign in to Doorward">
    <div className="space-y-4">
      {!(await hasUsers()) && <NoUserYet />}
      {password === "set" && <Alert tone="success">Your password is set. Sign in with it.</Alert>}
      <SignInForm next={returnPath(next)} error={error} />
      {settings().oidcClientId && <SignOnButton next={returnPath(next)} />}
    </div>
  </CenteredPage>
));
