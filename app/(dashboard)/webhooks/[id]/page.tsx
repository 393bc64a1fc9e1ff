import { page } from "@/app/_guards/dashboard";
import { titleOf } from "@/app/_guards/title";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/with-query";
import { DeliveryLog } from "@/components/webhooks/delivery-log";
import { describeWebhook } from "@/components/webhooks/describe-webhook";
import { TestButton } from "@/components/webhooks/test-button";
import { idCursor } from "@/lib/config/cursors";
import { byWebhookId, findWebhook, listDeliveries } from "@/lib/notify/webhooks/find-webhooks";

export const generateMetadata = titleOf(
  "Webhook",
  async (auth, params) => (await findWebhook(auth, byWebhookId.parse(params))).name,
);

const input = byWebhookId.extend(idCursor.shape);

export default page("webhook.manage", { input, load: findWebhook }, async (auth, query, webhook) => {
  const { id, siteId: site, name } = webhook;
  const deliveries = await listDeliveries(auth, query);
  return (
    <>
      <PageHeader
        back={{ href: withQuery("/webhooks", { site }), label: "Webhooks" }}
        title={name}
        description={describeWebhook(webhook)}
        actions={<TestButton id={id} />}
      />
      <DeliveryLog deliveries={deliveries.data}>
        <Pager {...pageLinks(`/webhooks/${id}`, { site, cursor: query.cursor }, deliveries)} />
      </DeliveryLog>
    </>
  );
});
