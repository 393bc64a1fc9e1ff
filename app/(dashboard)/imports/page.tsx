import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { ImportHistory } from "@/components/imports/import-history";
import { ImportPanel } from "@/components/imports/import-panel";
import { PageHeader } from "@/components/ui/page-header";
import { importsInput, listImports } from "@/lib/lists/imports/list-imports";
import { MAX_LIST_BYTES } from "@/lib/lists/formats";
import { chosenSite } from "@/lib/sites/list-sites";

export const metadata: Metadata = { title: "Imports" };

export default page(
  "importBatch.manage",
  { input: importsInput, load: chosenSite },
  async (auth, { cursor }, site) => (
    <>
      <PageHeader
        title="Imports"
        description="Block everything on a list at once. An import is all or nothing, safe to repeat, and can be undone."
      />
      <ImportPanel key={site.siteId} site={site.siteId} maxBytes={MAX_LIST_BYTES} />
      <ImportHistory
        site={site.siteId}
        imports={await listImports(auth, site, cursor)}
        paged={cursor !== undefined}
      />
    </>
  ),
);
