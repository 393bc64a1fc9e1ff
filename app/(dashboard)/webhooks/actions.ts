"use server";

import { action } from "@/app/_guards/dashboard";
import { addWebhook, addWebhookInput } from "@/lib/notify/webhooks/add-webhook";
import { byWebhookId, findWebhook } from "@/lib/notify/webhooks/find-webhooks";
import { removeWebhook } from "@/lib/notify/webhooks/remove-webhook";
import { testWebhook } from "@/lib/notify/webhooks/test-webhook";
import { callersSite } from "@/lib/sites/list-sites";

export const addWebhookAction = action(
  "webhook.create",
  { input: addWebhookInput, load: callersSite },
  async (auth, input) => (await addWebhook(auth, input)).secret,
);

export const testWebhookAction = action(
  "webhook.manage",
  { input: byWebhookId, load: findWebhook },
  testWebhook,
);
export const removeWebhookAction = action(
  "webhook.manage",
  { input: byWebhookId, load: findWebhook },
  removeWebhook,
);
