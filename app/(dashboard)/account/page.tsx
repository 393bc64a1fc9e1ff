import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { RoleBadges } from "@/components/access/role-badges";
import { SecondFactorCard } from "@/components/second-factor/second-factor-card";
import { ActionForm } from "@/components/ui/action-form";
import { Card } from "@/components/ui/card";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { PageHeader } from "@/components/ui/page-header";
import { hasPassword } from "@/lib/identity/users/passwords";
import { changePasswordAction } from "./actions";

export const metadata: Metadata = { title: "Your account" };

export default page("account.show", {}, async (auth) => {
  const { label, roles } = auth.context.subject!;
  return (
    <>
      <PageHeader title="Your account" description={<span className="wrap-anywhere">{label}</span>} />
      <Card title="Your roles" className="max-w-xl">
        <RoleBadges grants={roles} />
      </Card>
      {(await hasPassword(auth)) && (
        <Card title="Password" description="Changing it ends your other sign-ins." className="max-w-xl">
          <ActionForm
            action={changePasswordAction}
            submitLabel="Change password"
            successMessage="Password changed"
            resetOnSuccess
          >
            <Field name="current" label="Current password">
              <Input type="password" autoComplete="current-password" required />
            </Field>
            <Field name="password" label="New password" hint="At least 8 characters.">
              <Input type="password" autoComplete="new-password" required />
            </Field>
          </ActionForm>
        </Card>
      )}
      {auth.can("secondFactor.enrol") && <SecondFactorCard auth={auth} />}
    </>
  );
});
