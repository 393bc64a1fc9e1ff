import type { z } from "zod";
import type { Auth } from "@/policies";
import { MOST_AT_ONCE } from "./find-report";
import { listInput, listReports } from "./list-reports";

export const selectInput = listInput.omit({ status: true, cursor: true, limit: true });

/**
 * The ids of the active reports that pass a list's filters, as many as one action takes. Acting on ids and not on
 * the filters spares a report that is filed in between, which nobody has seen.
 */
export async function selectReports(
  auth: Auth,
  input: z.output<typeof selectInput>,
): Promise<{ ids: string[]; more: boolean }> {
  const { data, nextCursor } = await listReports(auth, { ...input, status: "active", limit: MOST_AT_ONCE });
  return { ids: data.map(({ id }) => id), more: nextCursor !== null };
}
