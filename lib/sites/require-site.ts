import { type Client, db, type Site } from "@/lib/db";
import { InputError } from "@/lib/errors";

/** Call it after authorizing, so that nobody learns which sites exist beyond their own. */
export async function requireSite(id: string, client: Client = db()): Promise<Site> {
  const site = await client.site.findUnique({ where: { id } });
  if (!site) throw new InputError("site", `there is no site "${id}"`);
  return site;
}
