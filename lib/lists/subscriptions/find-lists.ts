import { z } from "zod";
import * as field from "@/lib/config/fields";
import { type Client, db, type Subscription } from "@/lib/db";
import { everyPage, type Page, readPage } from "@/lib/db/paging";
import { NotFoundError } from "@/lib/errors";
import type { Warning } from "@/lib/runtime/warnings";
import { LIST_PREFIX } from "@/lib/sites/built-in";
import { requireSite } from "@/lib/sites/require-site";
import { type Auth, siteOf } from "@/policies";

export const byListName = z.object({ site: field.optional(field.slug), name: field.slug });
export type ListName = z.output<typeof byListName>;

export interface ListedSubscription extends Omit<Subscription, "url"> {
  /** The host and the file's name. The rest of a URL may hold a token. */
  source: string;
  watch: string;
  fetching: boolean;
}

/** What stands in `watch` on a list's reports. Each list has its own, so two lists can hold the same range. */
export function watchOf({ name }: { name: string }): string {
  return LIST_PREFIX + name;
}

export async function findList(
  auth: Auth,
  { site, name }: ListName,
  client: Client = db(),
): Promise<Subscription> {
  const siteId = siteOf(auth, site);
  const list = await client.subscription.findFirst({
    where: { AND: [auth.scope("subscription.manage"), { siteId, name }] },
  });
  if (!list) throw new NotFoundError(`The site ${siteId} has no list ${name}.`);
  return list;
}

export async function pageOfLists(
  auth: Auth,
  site: { siteId: string },
  cursor = "",
  size?: number,
): Promise<Page<ListedSubscription>> {
  const { siteId } = await auth.authorize("subscription.manage", site);
  await requireSite(siteId);
  const page = await readPage(
    (take) =>
      db().subscription.findMany({ where: { siteId, name: { gt: cursor } }, orderBy: { name: "asc" }, take }),
    ({ name }) => name,
    size,
  );
  return { ...page, data: page.data.map(withoutUrl) };
}

export function withoutUrl({ url, ...list }: Subscription): ListedSubscription {
  const fetching = (list.heldUntil?.getTime() ?? 0) > Date.now();
  return { ...list, source: sourceOf(url), watch: watchOf(list), fetching };
}

export async function showList(auth: Auth, input: ListName): Promise<ListedSubscription> {
  return withoutUrl(await findList(auth, input));
}

export function listsOf(auth: Auth, { site }: { site?: string | undefined }): Promise<ListedSubscription[]> {
  return everyPage((cursor?: string) => pageOfLists(auth, { siteId: siteOf(auth, site) }, cursor));
}

function sourceOf(url: string): string {
  const { host, pathname } = new URL(url);
  return host + pathname.replace(/^\/.*\//, "/…/");
}

export async function listWarnings(): Promise<Warning[]> {
  const failing = await db().subscription.findMany({ where: { lastError: { not: null } } });
  return failing.map(({ siteId, name, lastError }) => ({
    part: `list ${siteId}/${name}`,
    message: `The list ${name} of the site ${siteId} was not updated. ${lastError}`,
    advice:
      "What it blocked stays blocked. Fetch it again on the Subscribed lists page, or with `doorward list sync`.",
  }));
}
