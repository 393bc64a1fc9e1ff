import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { announce, transaction } from "@/lib/db";
import type { Auth } from "@/policies";
import { requireSite } from "./require-site";

/** An abuser id comes from outside, so it must have no say in which host the link leads to. */
const abuserUrl = field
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

/** The slug never changes. Leaving `abuserUrl` out removes it. */
export async function updateSite(
  auth: Auth,
  { site: id, name, abuserUrl }: z.output<typeof updateSiteInput>,
): Promise<void> {
  await auth.authorize("site.update", { id });
  await transaction(async (tx) => {
    const old = await requireSite(id, tx);
    await tx.site.update({ where: { id }, data: { name, abuserUrl: abuserUrl ?? null } });
    const details = {
      name,
      ...(name !== old.name && { formerName: old.name }),
      // The rest of the URL may hold a secret.
      ...((abuserUrl ?? null) !== old.abuserUrl && {
        abuserHost: abuserUrl ? new URL(abuserUrl).host : "none",
      }),
    };
    await audit(tx, auth.context, { action: "site.update", siteId: id, target: `site:${id}`, details });
    await announce(tx, "rules");
  });
}
