import { audit } from "@/lib/audit/record";
import { transaction } from "@/lib/db";
import { blocklistSettled } from "@/lib/spam/blocklist/blocklist";
import type { Auth } from "@/policies";
import { announceBatch, emptyBatch, FEW } from "../imports/batches";
import { findList, type ListName } from "./find-lists";

/** Its reports cease to count at once, as those of an undone import do. A fetch under way finds its hold gone. */
export async function removeList(auth: Auth, input: ListName): Promise<void> {
  const undone = await transaction(async (tx) => {
    const { id, siteId, name, entries } = await auth.authorize(
      "subscription.manage",
      await findList(auth, input, tx),
    );
    const where = { siteId, listId: id, status: "done" };
    const batches = await tx.importBatch.findMany({ where });
    await tx.importBatch.updateMany({ where, data: { status: "undoing", updatedAt: new Date() } });
    for (const batch of batches) await announceBatch(tx, batch);
    await tx.subscription.delete({ where: { id } });
    await audit(tx, auth.context, {
      action: "subscription.remove",
      siteId,
      target: `subscription:${id}`,
      details: { name, entries },
    });
    return batches;
  });
  await blocklistSettled();
  for (const { id, imported } of undone) if (imported <= FEW) await emptyBatch(id);
}
