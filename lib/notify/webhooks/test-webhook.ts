import { randomUUID } from "node:crypto";
import { audit } from "@/lib/audit/record";
import { transaction } from "@/lib/db";
import { UnavailableError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { logTry, post } from "./deliver";
import { findWebhook } from "./find-webhooks";

/** Goes past the outbox, so that whoever asked sees the receiver's answer. */
export async function testWebhook(auth: Auth, input: { id: number }): Promise<void> {
  const { id, siteId } = await auth.authorize("webhook.manage", await findWebhook(auth, input));
  const webhook = await transaction(async (tx) => {
    await audit(tx, auth.context, { action: "webhook.test", siteId, target: `webhook:${id}` });
    return tx.webhook.findUniqueOrThrow({ where: { id } });
  });
  const notice = { id: `msg_${randomUUID()}`, site: siteId, events: [], total: 0 };
  const result = await post(webhook, notice);
  await logTry(webhook, notice, result);
  if (!result.delivered) throw new UnavailableError(`The test did not arrive. ${result.detail}`);
}
