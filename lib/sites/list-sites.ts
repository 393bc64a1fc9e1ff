import { z } from "zod";
import { nameCursor } from "@/lib/config/cursors";
import * as field from "@/lib/config/fields";
import { containsText, db, type Site } from "@/lib/db";
import { everyPage, type Options, optionsOf, type Page, readPage } from "@/lib/db/paging";
import { type Auth, siteOf } from "@/policies";
import { DEFAULT_SITE } from "./built-in";

/** Whether the caller may do something on a site. */
export type May = (siteId: string) => boolean;

/** No slug, so only a role that holds everywhere reaches it. */
const ANY_SITE = "*";

interface SiteQuery {
  /** Part of a slug or a name. */
  q?: string | undefined;
  cursor?: string | undefined;
  may?: May;
  size?: number;
}

/** The sites on which the caller holds a role, the default one first. */
export async function pageOfSites(
  auth: Auth,
  { q, cursor, may = () => true, size }: SiteQuery = {},
): Promise<Page<Site>> {
  if (!auth.can("site.list")) return { data: [], nextCursor: null };
  const { roles } = auth.context.subject!;
  const everywhere = roles.some(({ siteId }) => siteId === null) && may(ANY_SITE);
  const after = cursor === undefined || cursor === DEFAULT_SITE ? "" : cursor;
  const own = everywhere
    ? null
    : await sitesNamed([...new Set(roles.flatMap(({ siteId }) => siteId ?? []))].filter(may), q);
  const found = q ? { OR: [{ id: containsText(q) }, { name: containsText(q) }] } : {};
  const first = async (): Promise<Site[]> =>
    own?.filter(({ id }) => id === DEFAULT_SITE) ??
    db().site.findMany({ where: { ...found, id: DEFAULT_SITE } });
  const others = async (take: number): Promise<Site[]> =>
    own?.filter(({ id }) => id !== DEFAULT_SITE && id > after).slice(0, take) ??
    db().site.findMany({
      where: { ...found, id: { not: DEFAULT_SITE, gt: after } },
      orderBy: { id: "asc" },
      take,
    });
  return readPage(cursor === undefined ? [first, others] : others, ({ id }) => id, size);
}

/** Searched and sorted here, since SQLite takes a list of a thousand ids only when it stands alone. */
async function sitesNamed(ids: string[], q = ""): Promise<Site[]> {
  const sites = await db().site.findMany({ where: { id: { in: ids } } });
  return sites
    .filter(({ id, name }) => [id, name].some((text) => text.toLowerCase().includes(q.toLowerCase())))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
}

export function listSites(auth: Auth): Promise<Site[]> {
  return everyPage((cursor?: string) => pageOfSites(auth, { cursor }));
}

/** For a field in which to choose a site. */
export async function siteOptions(auth: Auth, may: May): Promise<Options> {
  return optionsOf(await pageOfSites(auth, { may }), ({ id, name }) => ({ value: id, label: name }));
}

/** The first site on which the caller may do something. */
export async function firstSite(auth: Auth, may?: May): Promise<string | undefined> {
  return (await pageOfSites(auth, { may, size: 1 })).data[0]?.id;
}

export const siteInput = z.object({ site: field.optional(field.slug) });
export const sitesInput = siteInput.extend({ ...nameCursor.shape, q: field.optional(field.text(200)) });

/**
 * The site that a dashboard page or action is about: the one it names, else the first whose reports the caller may
 * read. This only chooses. Whether the caller may act there is for the rule that is then asked.
 */
export async function chosenSite(
  auth: Auth,
  { site }: { site?: string | undefined },
): Promise<{ siteId: string }> {
  if (site !== undefined) return { siteId: site };
  const readable = await firstSite(auth, (siteId) => auth.can("spamReport.show", { siteId }));
  return { siteId: readable ?? (await firstSite(auth)) ?? DEFAULT_SITE };
}

/** The site that an API call is about. */
export function callersSite(auth: Auth, { site }: { site?: string | undefined }): { siteId: string } {
  return { siteId: siteOf(auth, site) };
}
