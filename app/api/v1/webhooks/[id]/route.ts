import { apiRoute } from "@/app/_guards/api";
import { changeWebhook } from "@/lib/notify/webhooks/change-webhook";
import { findWebhook, showWebhook } from "@/lib/notify/webhooks/find-webhooks";
import { removeWebhook } from "@/lib/notify/webhooks/remove-webhook";
import { presentWebhook, webhookInputs } from "@/lib/server/resources/webhooks";

export const GET = apiRoute(
  "webhook.manage",
  { input: webhookInputs.show, load: findWebhook },
  async (auth, input) => presentWebhook(await showWebhook(auth, input)),
);

export const PATCH = apiRoute(
  "webhook.manage",
  { input: webhookInputs.change, load: findWebhook },
  async (auth, input) => presentWebhook(await changeWebhook(auth, input)),
);

export const DELETE = apiRoute(
  "webhook.manage",
  { input: webhookInputs.show, load: findWebhook },
  removeWebhook,
);
