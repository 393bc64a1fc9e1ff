import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { announce, db, type Site, transaction } from "@/lib/db";
import { InputError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { DEFAULT_SITE, DEFAULT_WATCH_LIMITS, OWN_WATCHES } from "./built-in";
import { abuserUrl } from "./update-site";

export const createSiteInput = z.object({
  slug: field.slug,
  name: field.optional(field.text(100)),
  abuserUrl: field.optional(abuserUrl),
});

export async function createSite(
  auth: Auth,
  { slug: id, name, abuserUrl }: z.output<typeof createSiteInput>,
): Promise<Site> {
  await auth.authorize("site.create");
  return transaction(async (tx) => {
    if (await tx.site.findUnique({ where: { id } }))
      throw new InputError("slug", `the site "${id}" already exists`);
    const site = await tx.site.create({
      data: { id, name: name || id, abuserUrl, watches: { create: DEFAULT_WATCH_LIMITS } },
    });
    await audit(tx, auth.context, { action: "site.create", siteId: id, target: `site:${id}` });
    await announce(tx, "rules");
    return site;
  });
}

export async function installDefaultSite(): Promise<void> {
  const where = { id: DEFAULT_SITE };
  if (await db().site.findUnique({ where })) return;
  const create = { ...where, name: "Default", watches: { create: [DEFAULT_WATCH_LIMITS, ...OWN_WATCHES] } };
  await transaction((tx) => tx.site.upsert({ where, create, update: {} }));
}
