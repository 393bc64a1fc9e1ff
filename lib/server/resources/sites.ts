import { z } from "zod";
import { closed } from "@/lib/config/fields";
import type { Site } from "@/lib/db";
import { createSiteInput } from "@/lib/sites/create-site";
import { sitesInput } from "@/lib/sites/list-sites";
import { changeSiteInput } from "@/lib/sites/update-site";
import { removeSiteInput } from "@/lib/spam/remove-site";
import { pageSize, time } from "./pages";

export const siteInputs = {
  list: closed({ ...sitesInput.omit({ site: true }).shape, limit: pageSize }),
  create: closed(createSiteInput.shape),
  show: closed({ site: changeSiteInput.shape.site }),
  change: closed(changeSiteInput.shape),
  remove: closed(removeSiteInput.shape),
};

export const siteShape = z.object({
  slug: z.string(),
  name: z.string(),
  abuserUrl: z.string().nullable(),
  createdAt: time,
});

export function presentSite({ id, name, abuserUrl, createdAt }: Site): z.output<typeof siteShape> {
  return { slug: id, name, abuserUrl, createdAt: createdAt.toISOString() };
}
