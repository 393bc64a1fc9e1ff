import * as field from "@/lib/config/fields";
import { db, type ImportBatch } from "@/lib/db";
import type { Auth } from "@/policies";
import { siteInput } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";

const PAGE = 25;

export const importsInput = siteInput.extend({ cursor: field.optional(field.integer(1, 2 ** 31 - 1)) });

export interface ListedImport extends ImportBatch {
  /** A later import found duplicates, which may be this one's reports and would go with them. */
  reliedOn: boolean;
}

export interface ImportPage {
  data: ListedImport[];
  nextCursor: number | null;
}

/** A site's imports, newest first. */
export async function listImports(
  auth: Auth,
  site: { siteId: string },
  cursor?: number,
): Promise<ImportPage> {
  const { siteId } = await auth.authorize("importBatch.manage", site);
  await requireSite(siteId);
  const batches = await db().importBatch.findMany({
    where: { ...auth.scope("importBatch.manage"), siteId, ...(cursor && { id: { lt: cursor } }) },
    orderBy: { id: "desc" },
    take: PAGE + 1,
  });
  const lastWithDuplicates = await db().importBatch.findFirst({
    where: { siteId, status: "done", duplicates: { gt: 0 } },
    orderBy: { id: "desc" },
  });
  return {
    data: batches
      .slice(0, PAGE)
      .map((batch) => ({ ...batch, reliedOn: batch.id < (lastWithDuplicates?.id ?? 0) })),
    nextCursor: batches.length > PAGE ? batches[PAGE - 1]!.id : null,
  };
}
