import type { Metadata } from "next";
import { z } from "zod";
import { publicPage } from "@/app/_guards/dashboard";
import { CenteredPage } from "@/components/shell/centered-page";
import { FirstAdminForm } from "@/components/sign-in/first-admin-form";
import { ButtonLink } from "@/components/ui/button";
import { isSetupLink } from "@/lib/identity/users/first-admin";

export const metadata: Metadata = { title: "Set up" };

export default publicPage({ input: z.object({ token: z.string().catch("") }) }, async (_auth, { token }) =>
  (await isSetupLink(token)) ? (
    <CenteredPage title="Create the first admin" description="This link works once.">
      <FirstAdminForm token={token} />
    </CenteredPage>
  ) : (
    <CenteredPage
      title="This link has been used or has expired"
      description="While there is no user, each start prints a new one."
    >
      <ButtonLink href="/sign-in" className="w-full">
        Go to the sign-in page
      </ButtonLink>
    </CenteredPage>
  ),
);
