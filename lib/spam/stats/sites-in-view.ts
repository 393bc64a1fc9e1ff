import { InputError } from "@/lib/errors";
import { requireSite } from "@/lib/sites/require-site";
import type { Auth } from "@/policies";

/** SQLite takes about a thousand values in a query, and a sum cannot be split over several. */
const MOST_SITES = 900;

/** One site, or with none all of the caller's. */
export interface View {
  siteId?: string | undefined;
}

/** A filter for any table with a `siteId`. */
export interface OnSites {
  siteId?: { in: string[] };
}

/** The sites in view whose reports the caller may read. */
export async function sitesInView(auth: Auth, { siteId }: View): Promise<OnSites> {
  if (siteId === undefined) await auth.authorize("spamReport.list");
  else await requireSite((await auth.authorize("spamReport.show", { siteId })).siteId);
  if (siteId === undefined && !canViewAll(auth))
    throw new InputError(
      "site",
      `is required for someone with roles on more than ${MOST_SITES} single sites`,
    );
  return narrowed(auth, { siteId }, "spamReport.show");
}

export function canViewAll(auth: Auth): boolean {
  return (narrowed(auth, {}, "spamReport.show").siteId?.in.length ?? 0) <= MOST_SITES;
}

type SiteRule =
  "spamReport.show" | "spamReport.readAddress" | "spamReport.reviewAppeal" | "watch.manage" | "apiKey.manage";

/** No slug, so only a role that holds everywhere reaches it. */
const ANY_SITE = "*";

/** The sites in view on which a rule allows the caller. */
export function narrowed(auth: Auth, { siteId }: View, rule: SiteRule): OnSites {
  const may = (id: string): boolean => auth.can(rule, { siteId: id });
  if (siteId === undefined && may(ANY_SITE)) return {};
  const own = auth.context.subject?.roles.flatMap((role) => role.siteId ?? []) ?? [];
  return { siteId: { in: (siteId === undefined ? [...new Set(own)] : [siteId]).filter(may) } };
}

export const isEmpty = ({ siteId }: OnSites): boolean => siteId?.in.length === 0;
