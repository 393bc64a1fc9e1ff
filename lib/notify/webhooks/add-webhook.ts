import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { announce, transaction, type Webhook } from "@/lib/db";
import { InputError } from "@/lib/errors";
import { requireSite } from "@/lib/sites/require-site";
import { actorOf, type Auth, siteOf } from "@/policies";
import { refuseClosedUrl, webUrl } from "../outbound/destination";
import { EVENT_TYPES } from "./events";
import { WEBHOOK_FORMATS, type WebhookFormat } from "./formats";
import { newSigningSecret } from "./formats/standard";

/** Each one is a row in the transaction of every report. */
const MOST_PER_SITE = 20;
export const NAMES = { standard: "Webhook", slack: "Slack", discord: "Discord" };

export const addWebhookInput = z.object({
  site: field.optional(field.slug),
  url: webUrl,
  name: field.optional(field.text(100)),
  format: field.optional(z.enum(WEBHOOK_FORMATS, `must be one of ${WEBHOOK_FORMATS.join(", ")}`)),
  events: z
    .array(z.enum(EVENT_TYPES, `must be among ${EVENT_TYPES.join(", ")}`))
    .min(1, "must name at least one event")
    .optional(),
});

export interface AddedWebhook {
  id: number;
  format: WebhookFormat;
  /** Given this once. Null for a chat, whose messages are not signed. */
  secret: string | null;
}

export async function addWebhook(
  auth: Auth,
  { site, url, name, format = formatOf(url), events = [...EVENT_TYPES] }: z.output<typeof addWebhookInput>,
): Promise<AddedWebhook> {
  const { siteId } = await auth.authorize("webhook.create", { siteId: siteOf(auth, site) });
  if (events.includes("appeal.filed")) await auth.authorize("webhook.sendAppeals", { siteId });
  await refuseClosedUrl(url);
  const secret = format === "standard" ? newSigningSecret() : null;
  const shown = { name: name || NAMES[format], format, events: [...new Set(events)].join() };
  return transaction(async (tx) => {
    await requireSite(siteId, tx);
    const others = await tx.webhook.findMany({ where: { siteId } });
    refuseRepeatedUrl(others, url);
    if (others.length >= MOST_PER_SITE)
      throw new InputError("site", `has ${MOST_PER_SITE} webhooks, which is the most`);
    const { id } = await tx.webhook.create({
      data: { ...shown, siteId, url, secret, createdBy: actorOf(auth) },
    });
    await announce(tx, "rules");
    await audit(tx, auth.context, {
      action: "webhook.create",
      siteId,
      target: `webhook:${id}`,
      details: shown,
    });
    return { id, format, secret };
  });
}

export function refuseRepeatedUrl(others: Webhook[], url: string): void {
  const same = others.find((other) => other.url === url);
  if (same) throw new InputError("url", `is that of webhook ${same.id}, which would get each event twice`);
}

/** Slack and Discord would refuse any other shape. */
export function formatOf(url: string): WebhookFormat {
  const { hostname } = new URL(url);
  if (hostname === "hooks.slack.com") return "slack";
  return /(^|\.)discord(app)?\.com$/.test(hostname) ? "discord" : "standard";
}
