import { apiRoute } from "@/app/_guards/api";
import { findWebhook } from "@/lib/notify/webhooks/find-webhooks";
import { testWebhook } from "@/lib/notify/webhooks/test-webhook";
import { webhookInputs } from "@/lib/server/resources/webhooks";

export const POST = apiRoute("webhook.manage", { input: webhookInputs.show, load: findWebhook }, testWebhook);
