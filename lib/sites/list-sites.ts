import { z } from "zod";
import * as field from "@/lib/config/fields";
import { db, type Site } from "@/lib/db";
import { type Auth, siteOf } from "@/policies";
import { DEFAULT_SITE } from "./built-in";

/** The sites on which the caller holds a role, the default one first. */
export async function listSites(auth: Auth): Promise<Site[]> {
  if (!auth.can("site.list")) return [];
  const sites = await db().site.findMany({ where: auth.scope("site.show"), orderBy: { id: "asc" } });
  return sites.toSorted((a, b) => Number(b.id === DEFAULT_SITE) - Number(a.id === DEFAULT_SITE));
}

export const siteInput = z.object({ site: field.optional(field.slug) });

/**
 * The site that a dashboard page or action is about: the one it names, else the first whose reports the caller may
 * read. This only chooses. Whether the caller may act there is for the rule that is then asked.
 */
export async function chosenSite(
  auth: Auth,
  { site }: { site?: string | undefined },
): Promise<{ siteId: string }> {
  if (site !== undefined) return { siteId: site };
  const sites = await listSites(auth);
  const chosen = sites.find(({ id }) => auth.can("spamReport.show", { siteId: id })) ?? sites[0];
  return { siteId: chosen?.id ?? DEFAULT_SITE };
}

/** The site that an API call is about. */
export function callersSite(auth: Auth, { site }: { site?: string | undefined }): { siteId: string } {
  return { siteId: siteOf(auth, site) };
}
