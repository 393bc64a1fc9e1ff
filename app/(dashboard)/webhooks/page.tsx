import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { PageHeader } from "@/components/ui/page-header";
import { WebhookDialog } from "@/components/webhooks/webhook-dialog";
import { WebhookList } from "@/components/webhooks/webhook-list";
import { listWebhooks } from "@/lib/notify/webhooks/find-webhooks";
import { chosenSite, siteInput } from "@/lib/sites/list-sites";

export const metadata: Metadata = { title: "Webhooks" };

export default page("webhook.manage", { input: siteInput, load: chosenSite }, async (auth, _input, site) => (
  <>
    <PageHeader
      title="Webhooks"
      description="Tell Slack, Discord or a program of your own when a report is filed or cleared, or an appeal arrives."
      actions={<WebhookDialog auth={auth} site={site} />}
    />
    <WebhookList webhooks={await listWebhooks(auth, site)} />
  </>
));
