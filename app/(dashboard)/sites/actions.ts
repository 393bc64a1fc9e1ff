"use server";

import { action } from "@/app/_guards/dashboard";
import { createSite, createSiteInput } from "@/lib/sites/create-site";
import { updateSite, updateSiteInput } from "@/lib/sites/update-site";

export const createSiteAction = action("site.create", { input: createSiteInput }, createSite);

export const updateSiteAction = action(
  "site.update",
  { input: updateSiteInput, load: (_auth, { site }) => ({ id: site, siteId: site }) },
  updateSite,
);
