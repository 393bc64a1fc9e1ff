import { db } from "@/lib/db";
import type { Auth } from "@/policies";
import { IMPORT, LIST_PREFIX, MANUAL } from "@/lib/sites/built-in";

/** Any other watch links to its reports from its own page. */
const LISTED_WATCHES = 200;

/** What a site's list can be filtered by, and whether the site has ever had a report. */
export async function listContext(
  auth: Auth,
  site: { siteId: string },
): Promise<{ watches: string[]; used: boolean }> {
  const { siteId } = await auth.authorize("spamReport.show", site);
  const names = {
    where: { siteId },
    orderBy: { name: "asc" },
    select: { name: true },
    take: LISTED_WATCHES,
  } as const;
  const [watches, lists, first] = await Promise.all([
    db().watch.findMany(names),
    db().subscription.findMany(names),
    db().spamReport.findFirst({ where: { ...auth.scope("spamReport.show"), siteId }, select: { id: true } }),
  ]);
  return {
    watches: [
      ...watches.map(({ name }) => name),
      MANUAL,
      IMPORT,
      ...lists.map(({ name }) => LIST_PREFIX + name),
    ],
    used: first !== null,
  };
}
