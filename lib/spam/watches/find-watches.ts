import { z } from "zod";
import * as field from "@/lib/config/fields";
import { type Client, db, type Prisma, type Watch } from "@/lib/db";
import { everyPage, type Page, readPage } from "@/lib/db/paging";
import { NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { chosenSite } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";
import { DEFAULT_WATCH, isOwnWatch, OWN_WATCHES } from "@/lib/sites/built-in";

export const byWatchName = z.object({ site: field.optional(field.slug), name: field.slug });

/** The default watch first, and Doorward's own last. */
export async function listWatches(
  auth: Auth,
  { siteId }: { siteId: string },
  cursor?: string,
  size?: number,
): Promise<Page<Watch>> {
  await auth.authorize("watch.manage", { siteId });
  await requireSite(siteId);
  const own = OWN_WATCHES.map(({ name }) => name).filter((name) => isOwnWatch(siteId, name));
  const read = (name: Prisma.WatchWhereInput["name"]) => (take: number) =>
    db().watch.findMany({ where: { siteId, name }, orderBy: { name: "asc" }, take });
  const others = read({ notIn: [DEFAULT_WATCH, ...own], gt: cursor ?? "" });
  const reads =
    cursor !== undefined && own.includes(cursor)
      ? [read({ in: own, gt: cursor })]
      : [...(cursor === undefined ? [read(DEFAULT_WATCH)] : []), others, read({ in: own })];
  return readPage(reads, ({ name }) => name, size);
}

export function watchesOf(auth: Auth, site: { siteId: string }): Promise<Watch[]> {
  return everyPage((cursor?: string) => listWatches(auth, site, cursor));
}

export async function findWatch(auth: Auth, input: z.output<typeof byWatchName>): Promise<Watch> {
  const { siteId } = await chosenSite(auth, input);
  return watchInScope(auth, { siteId, name: input.name }, db());
}

export async function watchInScope(
  auth: Auth,
  key: Pick<Watch, "siteId" | "name">,
  client: Client,
): Promise<Watch> {
  const watch = await client.watch.findFirst({ where: { ...auth.scope("watch.manage"), ...key } });
  if (!watch) throw new NotFoundError("There is no such watch.");
  return watch;
}
