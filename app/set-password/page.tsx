import type { Metadata } from "next";
import { z } from "zod";
import { publicPage } from "@/app/_guards/dashboard";
import { CenteredPage } from "@/components/shell/centered-page";
import { SetPasswordForm } from "@/components/sign-in/set-password-form";
import { ButtonLink } from "@/components/ui/button";
import { readLink } from "@/lib/identity/users/access-links";

export const metadata: Metadata = { title: "Choose a password" };

export default publicPage({ input: z.object({ token: z.string().catch("") }) }, async (_auth, { token }) => {
  const link = await readLink(token);
  return link ? (
    <CenteredPage
      title={link.purpose === "invite" ? "You are invited to Doorward" : "Choose a new password"}
      description="This link works once."
    >
      <SetPasswordForm token={token} email={link.email} />
    </CenteredPage>
  ) : (
    <CenteredPage title="This link has been used or has expired" description="Ask an admin for a new one.">
      <ButtonLink href="/sign-in" className="w-full">
        Go to the sign-in page
      </ButtonLink>
    </CenteredPage>
  );
});
