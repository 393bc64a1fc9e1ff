import { audit } from "@/lib/audit/record";
import { announce, transaction } from "@/lib/db";
import type { Auth } from "@/policies";
import { findWebhook } from "./find-webhooks";

/** The sender drops what was waiting for it, a slice at a time. */
export async function removeWebhook(auth: Auth, input: { id: number }): Promise<void> {
  const { id, siteId, name } = await auth.authorize("webhook.manage", await findWebhook(auth, input));
  await transaction(async (tx) => {
    if ((await tx.webhook.deleteMany({ where: { id } })).count === 0) return;
    await announce(tx, "rules");
    await audit(tx, auth.context, {
      action: "webhook.remove",
      siteId,
      target: `webhook:${id}`,
      details: { name },
    });
  });
}
