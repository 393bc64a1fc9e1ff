import { apiRoute } from "@/app/_guards/api";
import { created, presentPage } from "@/lib/server/resources/pages";
import { presentSite, siteInputs } from "@/lib/server/resources/sites";
import { createSite } from "@/lib/sites/create-site";
import { pageOfSites } from "@/lib/sites/list-sites";

export const GET = apiRoute("site.manage", { input: siteInputs.list }, async (auth, { limit, ...query }) => {
  const may = (id: string): boolean => auth.can("site.update", { id });
  return presentPage(await pageOfSites(auth, { ...query, may, size: limit }), presentSite);
});

export const POST = apiRoute("site.create", { input: siteInputs.create }, async (auth, input) =>
  created(`sites/${input.slug}`, presentSite(await createSite(auth, input))),
);
