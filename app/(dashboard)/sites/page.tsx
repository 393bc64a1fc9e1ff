import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { SearchForm } from "@/components/access/search-form";
import { SiteTable } from "@/components/sites/site-table";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Input } from "@/components/ui/input";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { pageOfSites, sitesInput } from "@/lib/sites/list-sites";
import { createSiteAction } from "./actions";

export const metadata: Metadata = { title: "Sites" };

export default page("site.manage", { input: sitesInput }, async (auth, input) => {
  const sites = await pageOfSites(auth, { ...input, may: (id) => auth.can("site.update", { id }) });
  return (
    <>
      <PageHeader
        title="Sites"
        description="A site is one protected application. A report blocks on its own site only."
        actions={
          auth.can("site.create") && (
            <FormDialog
              trigger={<Button variant="primary">New site</Button>}
              title="New site"
              action={createSiteAction}
              submitLabel="Create site"
              successMessage="Site created"
            >
              <Field
                name="slug"
                label="Slug"
                hint="What the API and the command line call it. It never changes."
              >
                <Input required maxLength={63} placeholder="shop" className="font-mono" />
              </Field>
              <Field name="name" label="Name">
                <Input maxLength={100} />
              </Field>
            </FormDialog>
          )
        }
      />
      <SearchForm path="/sites" query={input} placeholder="Name or slug" />
      <SiteTable sites={sites.data}>
        <Pager {...pageLinks("/sites", input, sites)} />
      </SiteTable>
    </>
  );
});
