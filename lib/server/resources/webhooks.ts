import { z } from "zod";
import { idCursor } from "@/lib/config/cursors";
import { closed } from "@/lib/config/fields";
import type { WebhookDelivery } from "@/lib/db";
import { addWebhookInput } from "@/lib/notify/webhooks/add-webhook";
import { changeWebhookInput } from "@/lib/notify/webhooks/change-webhook";
import { byWebhookId, type ListedWebhook } from "@/lib/notify/webhooks/find-webhooks";
import { siteInput } from "@/lib/sites/list-sites";
import { pageSize, time } from "./pages";

const paging = { ...idCursor.shape, limit: pageSize };

export const webhookInputs = {
  list: closed({ ...siteInput.shape, ...paging }),
  create: closed(addWebhookInput.shape),
  show: closed(byWebhookId.shape),
  change: closed(changeWebhookInput.shape),
  deliveries: closed({ ...byWebhookId.shape, ...paging }),
};

/** It has no URL: whoever knows that can post there. */
export const webhookShape = z.object({
  id: z.string(),
  site: z.string(),
  name: z.string(),
  format: z.string(),
  events: z.array(z.string()),
  waiting: z.int().describe("Events that are yet to be sent, counted up to 10,001."),
  lastError: z.string().nullable().describe("Why the last delivery failed. Null when it arrived."),
  lastTriedAt: time.nullable(),
  createdBy: z.string(),
  createdAt: time,
});

export const newWebhookShape = webhookShape.extend({
  secret: z.string().nullable().describe("The signing secret, given this once. Null for a chat."),
});

export const deliveryShape = z.object({
  type: z.string().describe("An event's type, `digest` or `test`."),
  events: z.int(),
  outcome: z.string().describe("`delivered`, `failed` or `dropped`."),
  detail: z.string(),
  durationMs: z.int(),
  createdAt: time,
});

export function presentWebhook(webhook: ListedWebhook): z.output<typeof webhookShape> {
  const { id, siteId, name, format, events, waiting, lastError, lastTriedAt, createdBy, createdAt } = webhook;
  return {
    ...{ id: String(id), site: siteId, name, format, events: events.split(","), waiting, lastError },
    lastTriedAt: lastTriedAt?.toISOString() ?? null,
    createdBy,
    createdAt: createdAt.toISOString(),
  };
}

export function presentDelivery(delivery: WebhookDelivery): z.output<typeof deliveryShape> {
  const { type, events, outcome, detail, durationMs, createdAt } = delivery;
  return { type, events, outcome, detail, durationMs, createdAt: createdAt.toISOString() };
}
