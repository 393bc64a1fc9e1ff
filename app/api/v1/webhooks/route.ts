import { apiRoute } from "@/app/_guards/api";
import { addWebhook } from "@/lib/notify/webhooks/add-webhook";
import { pageOfWebhooks, showWebhook } from "@/lib/notify/webhooks/find-webhooks";
import { created, presentPage } from "@/lib/server/resources/pages";
import { presentWebhook, webhookInputs } from "@/lib/server/resources/webhooks";
import { callersSite } from "@/lib/sites/list-sites";

export const GET = apiRoute(
  "webhook.manage",
  { input: webhookInputs.list, load: callersSite },
  async (auth, { cursor, limit }, site) =>
    presentPage(await pageOfWebhooks(auth, site, cursor, limit), presentWebhook),
);

export const POST = apiRoute(
  "webhook.create",
  { input: webhookInputs.create, load: callersSite },
  async (auth, input) => {
    const { id, secret } = await addWebhook(auth, input);
    return created(`webhooks/${id}`, { ...presentWebhook(await showWebhook(auth, { id })), secret });
  },
);
