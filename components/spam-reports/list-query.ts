import type { z } from "zod";
import { withQuery } from "@/components/ui/with-query";
import type { listInput } from "@/lib/spam/reports/list-reports";

/** The list's filters as they stand in the URL. */
export type ListQuery = Partial<Record<keyof z.output<typeof listInput>, string>>;

export function queryOf(input: z.output<typeof listInput>): ListQuery {
  const entries = Object.entries(input).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    entries.map(([name, value]) => [
      name,
      value instanceof Date ? value.toISOString().slice(0, 10) : String(value),
    ]),
  );
}

/** A change of filter or order starts again from the first page. */
export function listHref(query: ListQuery, changes: ListQuery = {}): string {
  return withQuery("/spam-reports", { ...query, cursor: undefined, ...changes });
}
