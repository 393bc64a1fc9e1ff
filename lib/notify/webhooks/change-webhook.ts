import type { z } from "zod";
import { audit } from "@/lib/audit/record";
import { requireChanges } from "@/lib/config/fields";
import { announce, transaction } from "@/lib/db";
import { InputError, NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { refuseClosedUrl } from "../outbound/destination";
import { webhookRecipient } from "../queue";
import { addWebhookInput, formatOf, NAMES, refuseRepeatedUrl } from "./add-webhook";
import { byWebhookId, findWebhook, type ListedWebhook, showWebhook } from "./find-webhooks";
import type { WebhookFormat } from "./formats";

export const changeWebhookInput = byWebhookId.extend(
  addWebhookInput.pick({ url: true, name: true, events: true }).partial().shape,
);

/** Changes what is given. The format and the signing secret stay, and what waits goes to the new URL. */
export async function changeWebhook(
  auth: Auth,
  { id, ...changes }: z.output<typeof changeWebhookInput>,
): Promise<ListedWebhook> {
  const { siteId, format } = await auth.authorize("webhook.manage", await findWebhook(auth, { id }));
  const { url } = changes;
  requireChanges(changes);
  if (url !== undefined) {
    await auth.authorize("webhook.create", { siteId });
    if (format === "standard" && formatOf(url) !== format)
      throw new InputError("url", `needs the format ${formatOf(url)}, so add it as a new webhook`);
    await refuseClosedUrl(url);
  }
  await transaction(async (tx) => {
    const all = await tx.webhook.findMany({ where: { siteId } });
    const old = all.find((one) => one.id === id);
    if (!old) throw new NotFoundError("There is no such webhook.");
    const before = old.events.split(",");
    const events = [...new Set(changes.events ?? before)];
    // Sending an event to a new place takes what adding the webhook would.
    const opened = url === undefined ? events.filter((event) => !before.includes(event)) : events;
    const waiting = { recipient: webhookRecipient(id), sentAt: null };
    if (opened.length > 0) await auth.authorize("webhook.create", { siteId });
    if (opened.includes("appeal.filed") || (url && (await tx.outboxMail.findFirst({ where: waiting }))))
      await auth.authorize("webhook.sendAppeals", { siteId });
    if (url !== undefined)
      refuseRepeatedUrl(
        all.filter((one) => one !== old),
        url,
      );

    const name = { ...old, ...changes }.name || NAMES[format as WebhookFormat];
    const shown = { name, events: events.join() };
    await tx.webhook.update({ where: { id }, data: { ...shown, url } });
    await announce(tx, "rules");
    const details = { ...shown, ...(url !== undefined && url !== old.url && { newUrl: true }) };
    await audit(tx, auth.context, { action: "webhook.change", siteId, target: `webhook:${id}`, details });
  });
  return showWebhook(auth, { id });
}
