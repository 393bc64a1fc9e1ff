import * as field from "@/lib/config/fields";
import { db, type Site } from "@/lib/db";
import type { Auth } from "@/policies";
import { pageOfSites } from "./list-sites";

const LISTED = 20;

/** The first of the caller's sites, and with them those of `wanted` that the caller may see. */
export async function switcherSites(
  auth: Auth,
  wanted: (string | null)[],
): Promise<{ sites: Site[]; more: boolean }> {
  const { data, nextCursor } = await pageOfSites(auth, { size: LISTED });
  if (nextCursor === null) return { sites: data, more: false };
  const ids = wanted
    .flatMap((id) => field.slug.safeParse(id).data ?? [])
    .filter((id) => auth.can("site.show", { id }) && !data.some((site) => site.id === id));
  return { sites: [...(await db().site.findMany({ where: { id: { in: ids } } })), ...data], more: true };
}
