import { apiRoute } from "@/app/_guards/api";
import { presentSite, siteInputs } from "@/lib/server/resources/sites";
import { findSite } from "@/lib/sites/find-site";
import { changeSite } from "@/lib/sites/update-site";
import { removeSite } from "@/lib/spam/remove-site";

const load = (_auth: unknown, { site }: { site: string }): { id: string; siteId: string } => ({
  id: site,
  siteId: site,
});

export const GET = apiRoute("site.update", { input: siteInputs.show, load }, async (auth, input) =>
  presentSite(await findSite(auth, input)),
);

export const PATCH = apiRoute("site.update", { input: siteInputs.change, load }, async (auth, input) =>
  presentSite(await changeSite(auth, input)),
);

export const DELETE = apiRoute("site.remove", { input: siteInputs.remove, load }, removeSite);
