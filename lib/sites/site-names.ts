import { db } from "@/lib/db";
import type { Auth } from "@/policies";

/** Names these sites. One that the caller may not see keeps its slug. */
export async function siteNames(auth: Auth, ids: string[]): Promise<(siteId: string) => string> {
  const visible = [...new Set(ids)].filter((id) => auth.can("site.show", { id }));
  const sites = await db().site.findMany({
    where: { id: { in: visible } },
    select: { id: true, name: true },
  });
  const names = new Map(sites.map(({ id, name }) => [id, name]));
  return (siteId) => names.get(siteId) ?? siteId;
}
