import type { Provider } from "./provider";

/** An open, enforced report. `expiresAt` is in milliseconds. */
export type BlockRow = [id: number, siteId: string, rangeKey: string, expiresAt: number | null];

/**
 * A page in order of id, a page of a site's in order of range, or those on some ranges of a site; less the rows of
 * imports with a `hidden` status.
 */
export type BlockSelection = { hidden: readonly string[] } & (
  | { after: number; take: number }
  | { siteId: string; afterKey: string; upTo: string; take: number }
  | { siteId: string; rangeKeys: string[] }
);

/**
 * The one read that bypasses Prisma, whose objects cost several times the query when a million rows are loaded.
 */
export function blocksQuery(
  provider: Provider,
  selection: BlockSelection,
): { text: string; values: (string | number)[] } {
  const values: (string | number)[] = [];
  const bind = (value: string | number): string => {
    values.push(value);
    return provider === "sqlite" ? "?" : `$${values.length}`;
  };
  const expiresAt =
    provider === "sqlite" ? `"expiresAt"` : `(extract(epoch FROM "expiresAt") * 1000)::float8`;
  const hidden = selection.hidden.map(bind).join();
  // `open` is in no index by itself, which keeps the database on the primary key's order.
  const chosen =
    "after" in selection
      ? `"id" > ${bind(selection.after)} ORDER BY "id" LIMIT ${bind(selection.take)}`
      : "afterKey" in selection
        ? `"siteId" = ${bind(selection.siteId)} AND "status" = 'active' AND "rangeKey" > ${bind(selection.afterKey)}
           AND "rangeKey" <= ${bind(selection.upTo)} ORDER BY "rangeKey" LIMIT ${bind(selection.take)}`
        : `"siteId" = ${bind(selection.siteId)} AND "rangeKey" IN (${selection.rangeKeys.map(bind).join()})`;
  const text = `
    SELECT "id", "siteId", "rangeKey", ${expiresAt} FROM "SpamReport"
    WHERE "open" AND "enforced" AND (
      "importId" IS NULL
      OR "importId" NOT IN (SELECT "id" FROM "ImportBatch" WHERE "status" IN (${hidden}))
    ) AND ${chosen}`;
  return { text, values };
}
