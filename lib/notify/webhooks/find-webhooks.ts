import { z } from "zod";
import * as field from "@/lib/config/fields";
import { db, type Webhook, type WebhookDelivery } from "@/lib/db";
import { type Page, readPage } from "@/lib/db/paging";
import { NotFoundError } from "@/lib/errors";
import type { Warning } from "@/lib/runtime/warnings";
import { requireSite } from "@/lib/sites/require-site";
import type { Auth } from "@/policies";
import { countWaiting, webhookRecipient } from "../queue";

export const byWebhookId = z.object({ id: field.integer(1, 2 ** 31 - 1) });

/** Nothing that is shown ever reads these. */
const omit = { url: true, secret: true } as const;

export type ShownWebhook = Omit<Webhook, keyof typeof omit>;
export type ListedWebhook = ShownWebhook & { waiting: number; lastTriedAt: Date | null };

export async function findWebhook(auth: Auth, { id }: { id: number }): Promise<ShownWebhook> {
  const webhook = await db().webhook.findFirst({ where: { ...auth.scope("webhook.manage"), id }, omit });
  if (!webhook) throw new NotFoundError("There is no such webhook.");
  return webhook;
}

/** All of a site's, which are few. */
export async function listWebhooks(auth: Auth, site: { siteId: string }): Promise<ListedWebhook[]> {
  const { siteId } = await auth.authorize("webhook.manage", site);
  await requireSite(siteId);
  const webhooks = await db().webhook.findMany({ where: { siteId }, orderBy: { id: "asc" }, omit });
  return Promise.all(webhooks.map(withProgress));
}

export async function pageOfWebhooks(
  auth: Auth,
  site: { siteId: string },
  cursor = 0,
  size?: number,
): Promise<Page<ListedWebhook, number>> {
  const rest = (await listWebhooks(auth, site)).filter(({ id }) => id > cursor);
  return readPage(
    () => Promise.resolve(rest),
    ({ id }) => id,
    size,
  );
}

export async function showWebhook(auth: Auth, input: { id: number }): Promise<ListedWebhook> {
  return withProgress(await findWebhook(auth, input));
}

async function withProgress(webhook: ShownWebhook): Promise<ListedWebhook> {
  const last = await db().webhookDelivery.findFirst({
    where: { webhookId: webhook.id },
    orderBy: { id: "desc" },
  });
  const waiting = await countWaiting(webhookRecipient(webhook.id));
  return { ...webhook, waiting, lastTriedAt: last?.createdAt ?? null };
}

/** Newest first. */
export async function listDeliveries(
  auth: Auth,
  { id, cursor }: { id: number; cursor?: number | undefined },
  size?: number,
): Promise<Page<WebhookDelivery, number>> {
  await auth.authorize("webhook.manage", await findWebhook(auth, { id }));
  const where = { webhookId: id, ...(cursor && { id: { lt: cursor } }) };
  return readPage(
    (take) => db().webhookDelivery.findMany({ where, orderBy: { id: "desc" }, take }),
    (delivery) => delivery.id,
    size,
  );
}

export async function webhookWarnings(): Promise<Warning[]> {
  const failing = await db().webhook.findMany({ where: { lastError: { not: null } }, omit });
  return failing.map(({ id, siteId, lastError }) => ({
    part: `webhook ${id}`,
    message: `The last delivery to webhook ${id} of the site ${siteId} failed. ${lastError}`,
    advice:
      "See its delivery log on the Webhooks page. Put the receiver right and send a test, or remove the webhook.",
  }));
}
