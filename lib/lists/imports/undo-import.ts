import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { type Client, db, type ImportBatch, transaction } from "@/lib/db";
import { InputError, NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { blocklistSettled } from "@/lib/spam/blocklist/blocklist";
import { announceBatch, emptyBatch, FEW } from "./batches";

export const byImportId = z.object({ id: field.integer(1, 2 ** 31 - 1) });

export async function findImport(
  auth: Auth,
  { id }: { id: number },
  client: Client = db(),
): Promise<ImportBatch> {
  const batch = await client.importBatch.findFirst({
    where: { ...auth.scope("importBatch.manage"), id, listId: null },
  });
  if (!batch) throw new NotFoundError("There is no such import.");
  return batch;
}

/**
 * Takes back every report that an import made. They cease to count at once; the rows of a large one are then
 * removed by the job. Safe to repeat.
 */
export async function undoImport(auth: Auth, input: { id: number }): Promise<void> {
  const { id, imported } = await transaction(async (tx) => {
    const batch = await auth.authorize("importBatch.manage", await findImport(auth, input, tx));
    const { id, siteId, status, fileName, imported } = batch;
    if (status === "undoing" || status === "undone") return batch;
    if (status !== "done") throw new InputError("import", "only one that has finished can be undone");
    // The import under way has counted this one's reports as duplicates, and would end without them.
    if ((await tx.importBatch.count({ where: { siteId, status: "running" } })) > 0)
      throw new InputError(
        "import",
        "another import is running on this site; undo this one when it has ended",
      );

    await tx.importBatch.update({ where: { id }, data: { status: "undoing", updatedAt: new Date() } });
    await announceBatch(tx, batch);
    await audit(tx, auth.context, {
      action: "importBatch.undo",
      siteId,
      target: `importBatch:${id}`,
      details: { fileName, imported },
    });
    return batch;
  });
  await blocklistSettled();
  if (imported <= FEW) await emptyBatch(id);
}
