import { z } from "zod";
import * as field from "@/lib/config/fields";
import { type Client, db, type Watch } from "@/lib/db";
import { NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { chosenSite } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";
import { DEFAULT_WATCH, isOwnWatch } from "@/lib/sites/built-in";

export const byWatchName = z.object({ site: field.optional(field.slug), name: field.slug });

/** The default watch first, and Doorward's own last. */
export async function listWatches(auth: Auth, { siteId }: { siteId: string }): Promise<Watch[]> {
  await auth.authorize("watch.manage", { siteId });
  await requireSite(siteId);
  const rank = ({ name }: Watch): number => (name === DEFAULT_WATCH ? 0 : isOwnWatch(siteId, name) ? 2 : 1);
  const watches = await db().watch.findMany({ where: { siteId } });
  return watches.sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, "en"));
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
