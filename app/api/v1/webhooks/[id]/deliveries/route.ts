import { apiRoute } from "@/app/_guards/api";
import { findWebhook, listDeliveries } from "@/lib/notify/webhooks/find-webhooks";
import { presentPage } from "@/lib/server/resources/pages";
import { presentDelivery, webhookInputs } from "@/lib/server/resources/webhooks";

export const GET = apiRoute(
  "webhook.manage",
  { input: webhookInputs.deliveries, load: findWebhook },
  async (auth, { limit, ...input }) => presentPage(await listDeliveries(auth, input, limit), presentDelivery),
);
