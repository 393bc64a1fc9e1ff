import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { announce, type Site, transaction } from "@/lib/db";
import type { Auth } from "@/policies";
import { findSite } from "./find-site";

/** An abuser id comes from outside, so it must have no say in which host the link leads to. */
export const abuserUrl = field
  .text(500)
  .refine((url) => /^https?:\/\/[^\s/\\]/i.test(url) && URL.canParse(url), {
    error: "must be a URL that starts with http:// or https://",
    abort: true,
  })
  .refine(
    (url) => /^https?:\/\/[^/?#{@\\]+[/?#].*\{id\}/i.test(url),
    "must have {id} after the host, and no password",
  );

export const updateSiteInput = z.object({
  site: field.slug,
  name: field.requiredText(100),
  abuserUrl: field.optional(abuserUrl),
});

export const changeSiteInput = updateSiteInput.partial({ name: true });

/** Leaving `abuserUrl` out removes it. */
export async function updateSite(auth: Auth, input: z.output<typeof updateSiteInput>): Promise<void> {
  await changeSite(auth, { abuserUrl: undefined, ...input });
}

/** Changes what is given. The slug never changes. */
export async function changeSite(
  auth: Auth,
  { site: id, ...changes }: z.output<typeof changeSiteInput>,
): Promise<Site> {
  await auth.authorize("site.update", { id });
  field.requireChanges(changes);
  return transaction(async (tx) => {
    const old = await findSite(auth, { site: id }, tx);
    const { name = old.name, abuserUrl = null } = { ...old, ...changes };
    const site = await tx.site.update({ where: { id }, data: { name, abuserUrl } });
    const details = {
      name,
      ...(name !== old.name && { formerName: old.name }),
      // The rest of the URL may hold a secret.
      ...(abuserUrl !== old.abuserUrl && { abuserHost: abuserUrl ? new URL(abuserUrl).host : "none" }),
    };
    await audit(tx, auth.context, { action: "site.update", siteId: id, target: `site:${id}`, details });
    await announce(tx, "rules");
    return site;
  });
}
