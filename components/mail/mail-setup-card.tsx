import type { ReactElement } from "react";
import { Alert } from "@/components/ui/alert";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { DescriptionList } from "@/components/ui/description-list";
import type { MailSetup } from "@/lib/notify/mail/mail-status";

const EXAMPLE = `DOORWARD_SMTP_URL=smtps://USER:PASSWORD@smtp.example.com
DOORWARD_MAIL_FROM=doorward@example.com
DOORWARD_ADMIN_EMAILS=admin@example.com`;

export function MailSetupCard({ setup }: { setup: MailSetup | null }): ReactElement {
  if (!setup) {
    return (
      <Card title="Mail is off" description="Set these in Doorward's environment and restart it.">
        <CodeBlock copyLabel="Copy the settings">{EXAMPLE}</CodeBlock>
      </Card>
    );
  }
  const { server, signsIn, from, adminEmails, hasPublicUrl } = setup;
  return (
    <Card title="Settings" description="They come from Doorward's environment.">
      <div className="flex flex-col gap-4 wrap-anywhere">
        <DescriptionList
          items={[
            { label: "Server", value: <code>{server}</code> },
            { label: "Authentication", value: signsIn ? "User name and password" : "None" },
            { label: "From", value: from },
            { label: "Default recipients", value: adminEmails.join(", ") || null },
          ]}
        />
        {adminEmails.length === 0 && (
          <Alert tone="warning">
            Only watches with recipients of their own send mail. Set DOORWARD_ADMIN_EMAILS for the others.
          </Alert>
        )}
        {!hasPublicUrl && (
          <Alert>
            Links in mail lead to the address that Doorward listens on. Set DOORWARD_URL to change that.
          </Alert>
        )}
      </div>
    </Card>
  );
}
