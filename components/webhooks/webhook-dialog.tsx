import type { ReactElement } from "react";
import { addWebhookAction } from "@/app/(dashboard)/webhooks/actions";
import { reasonOf } from "@/components/access/reason-of";
import { SecretDialog } from "@/components/access/secret-dialog";
import { Checkbox } from "@/components/ui/checkbox";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import type { Auth } from "@/policies";
import { EVENT_LABELS, FORMAT_LABELS } from "./describe-webhook";

export async function WebhookDialog({
  auth,
  site,
}: {
  auth: Auth;
  site: { siteId: string };
}): Promise<ReactElement> {
  const events = Object.entries(EVENT_LABELS).filter(
    ([event]) => event !== "appeal.filed" || auth.can("webhook.sendAppeals", site),
  );
  return (
    <SecretDialog
      title="Add a webhook"
      button={{ variant: "primary", reason: await reasonOf(auth.decide("webhook.create", site)) }}
      description="Whoever reads its messages sees full addresses, and what visitors wrote."
      action={addWebhookAction}
      values={{ site: site.siteId }}
      submitLabel="Add webhook"
      kind="key"
      advice="Copy the signing secret now: it is not shown again. The receiver checks each request with it."
      otherwise="The webhook is added. Send a test to see that messages arrive."
    >
      <Field name="name" label="Name">
        <Input required maxLength={100} placeholder="Who receives it" />
      </Field>
      <Field name="url" label="URL" hint="It is kept secret, and never shown again.">
        <Input required type="url" autoComplete="off" />
      </Field>
      <Field name="format" label="Format">
        <Select>
          <option value="">Find it from the URL</option>
          {Object.entries(FORMAT_LABELS).map(([format, label]) => (
            <option key={format} value={format}>
              {label}
            </option>
          ))}
        </Select>
      </Field>
      <Field name="events" label="Events" group>
        {events.map(([event, label]) => (
          <Checkbox key={event} value={event} label={label} defaultChecked />
        ))}
      </Field>
    </SecretDialog>
  );
}
