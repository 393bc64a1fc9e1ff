import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { MailSetupCard } from "@/components/mail/mail-setup-card";
import { OutboxCard } from "@/components/mail/outbox-card";
import { RefusedCard } from "@/components/mail/refused-card";
import { ActionForm } from "@/components/ui/action-form";
import { Alert } from "@/components/ui/alert";
import { Card } from "@/components/ui/card";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { mailInput, mailStatus } from "@/lib/notify/mail/mail-status";
import { sendTestMailAction } from "./actions";

export const metadata: Metadata = { title: "Mail" };

export default page("system.testMail", { input: mailInput }, async (auth, input) => {
  const { setup, waiting, nextAfter, refused, halted } = await mailStatus(auth, input);
  return (
    <>
      <PageHeader
        title="Mail"
        description="Each report that a watch files is mailed to that watch's recipients."
      />
      {halted !== null && (
        <Alert tone="danger">
          Mail waits until a test mail gets through or Doorward restarts.{" "}
          <code className="wrap-anywhere">{halted}</code>
        </Alert>
      )}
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
      {(setup !== null || waiting.length > 0) && (
        <OutboxCard waiting={waiting} sending={setup !== null && halted === null}>
          <Pager {...pageLinks("/mail", input, { nextCursor: nextAfter }, "after")} />
        </OutboxCard>
      )}
      {refused.data.length > 0 && (
        <RefusedCard refused={refused.data}>
          <Pager {...pageLinks("/mail", input, refused)} />
        </RefusedCard>
      )}
    </>
  );
});
