import { Webhook } from "lucide-react";
import type { ReactElement } from "react";
import { removeWebhookAction } from "@/app/(dashboard)/webhooks/actions";
import { ActionButton } from "@/components/ui/action-button";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { RelativeTime } from "@/components/ui/relative-time";
import { withQuery } from "@/components/ui/with-query";
import { MOST_COUNTED } from "@/lib/notify/queue";
import type { ListedWebhook } from "@/lib/notify/webhooks/find-webhooks";
import { describeWebhook } from "./describe-webhook";
import { TestButton } from "./test-button";

export function WebhookList({ webhooks }: { webhooks: ListedWebhook[] }): ReactElement {
  return (
    <Card flush>
      {webhooks.length === 0 ? (
        <EmptyState
          icon={<Webhook />}
          title="No webhooks"
          description="Create an incoming webhook in Slack or Discord, and add its URL here."
        />
      ) : (
        <ul aria-label="Webhooks" className="divide-y">
          {webhooks.map((webhook) => (
            <WebhookItem key={webhook.id} {...webhook} />
          ))}
        </ul>
      )}
    </Card>
  );
}

function WebhookItem(webhook: ListedWebhook): ReactElement {
  const { id, siteId: site, name, lastError, lastTriedAt, waiting } = webhook;
  return (
    <li className="flex flex-wrap items-start justify-between gap-x-6 gap-y-2 px-4 py-3">
      <div className="min-w-0 flex-1 basis-72 space-y-0.5 wrap-anywhere">
        <div className="flex flex-wrap items-center gap-x-2">
          <span className="font-medium">{name}</span>
          {lastTriedAt && (
            <Badge tone={lastError ? "danger" : "success"}>{lastError ? "Failing" : "Working"}</Badge>
          )}
          {waiting > 0 && (
            <Badge>
              {Math.min(waiting, MOST_COUNTED).toLocaleString("en-US")}
              {waiting > MOST_COUNTED && "+"} waiting
            </Badge>
          )}
        </div>
        <p className="text-muted">
          {describeWebhook(webhook)}{" "}
          {lastTriedAt ? (
            <>
              Last called <RelativeTime date={lastTriedAt} />.
            </>
          ) : (
            "Not called yet."
          )}
        </p>
        {lastError && <p className="text-xs text-danger">{lastError}</p>}
      </div>
      <div className="flex flex-wrap gap-2">
        <ButtonLink size="sm" href={withQuery(`/webhooks/${id}`, { site })}>
          Deliveries
        </ButtonLink>
        <TestButton id={id} size="sm" />
        <ActionButton
          size="sm"
          aria-label={`Remove ${name}`}
          action={removeWebhookAction}
          input={{ id }}
          confirm={{
            title: `Remove the webhook ${name}?`,
            description: "What is waiting for it is not sent, and its delivery log goes with it.",
            label: "Remove webhook",
          }}
          successMessage="Webhook removed"
        >
          Remove
        </ActionButton>
      </div>
    </li>
  );
}
