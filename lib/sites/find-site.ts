import { type Client, db, type Site } from "@/lib/db";
import { NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";

/** With its settings, so only for those who may change them. */
export async function findSite(
  auth: Auth,
  { site: id }: { site: string },
  client: Client = db(),
): Promise<Site> {
  await auth.authorize("site.update", { id });
  const site = await client.site.findUnique({ where: { id } });
  if (!site) throw new NotFoundError(`There is no site "${id}".`);
  return site;
}
