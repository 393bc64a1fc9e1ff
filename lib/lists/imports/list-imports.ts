import { idCursor } from "@/lib/config/cursors";
import { db, type ImportBatch } from "@/lib/db";
import { type Page, readPage } from "@/lib/db/paging";
import type { Auth } from "@/policies";
import { siteInput } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";

const PAGE = 25;

export const importsInput = siteInput.extend(idCursor.shape);

export interface ListedImport extends ImportBatch {
  /** A later import found duplicates, which may be this one's reports and would go with them. */
  reliedOn: boolean;
}

export type ImportPage = Page<ListedImport, number>;

/** A site's imports, newest first. */
export async function listImports(
  auth: Auth,
  site: { siteId: string },
  cursor?: number,
): Promise<ImportPage> {
  const { siteId } = await auth.authorize("importBatch.manage", site);
  await requireSite(siteId);
  const read = (take: number): Promise<ImportBatch[]> =>
    db().importBatch.findMany({
      where: {
        ...auth.scope("importBatch.manage"),
        siteId,
        listId: null,
        ...(cursor && { id: { lt: cursor } }),
      },
      orderBy: { id: "desc" },
      take,
    });
  const lastWithDuplicates = await db().importBatch.findFirst({
    where: { siteId, listId: null, status: "done", duplicates: { gt: 0 } },
    orderBy: { id: "desc" },
  });
  const { data, nextCursor } = await readPage(read, ({ id }) => id, PAGE);
  return {
    data: data.map((batch) => ({ ...batch, reliedOn: batch.id < (lastWithDuplicates?.id ?? 0) })),
    nextCursor,
  };
}
