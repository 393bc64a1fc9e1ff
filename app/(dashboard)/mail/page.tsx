import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { MailSetupCard } from "@/components/mail/mail-setup-card";
import { OutboxCard } from "@/components/mail/outbox-card";
import { ActionForm } from "@/components/ui/action-form";
import { Card } from "@/components/ui/card";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { PageHeader } from "@/components/ui/page-header";
import { mailStatus } from "@/lib/notify/mail/mail-status";
import { sendTestMailAction } from "./actions";

export const metadata: Metadata = { title: "Mail" };

export default page("system.testMail", {}, async (auth) => {
  const { setup, waiting } = await mailStatus(auth);
  return (
    <>
      <PageHeader
        title="Mail"
        description="Each report that a watch files is mailed to that watch's recipients."
      />
      <MailSetupCard setup={setup} />
      {setup && (
        <Card title="Test">
          <ActionForm
            action={sendTestMailAction}
            submitLabel="Send test mail"
            successMessage="The mail server accepted the test mail"
          >
            <Field name="to" label="Send to" className="max-w-sm">
              <Input required type="email" defaultValue={setup.adminEmails[0]} />
            </Field>
          </ActionForm>
        </Card>
      )}
      {(setup !== null || waiting.length > 0) && <OutboxCard waiting={waiting} sending={setup !== null} />}
    </>
  );
});
