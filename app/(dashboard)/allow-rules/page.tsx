import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { SearchForm } from "@/components/access/search-form";
import { AllowFields } from "@/components/allow-rules/allow-fields";
import { AllowRuleTable } from "@/components/allow-rules/allow-rule-table";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Input } from "@/components/ui/input";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { allowRulesInput, listAllowRules } from "@/lib/spam/allow/allow-rules";
import { chosenSite } from "@/lib/sites/list-sites";
import { allowAddressAction } from "./actions";

export const metadata: Metadata = { title: "Allow rules" };

export default page(
  "allowRule.manage",
  { input: allowRulesInput, load: chosenSite },
  async (auth, input, site) => {
    const rules = await listAllowRules(auth, site, input);
    return (
      <>
        <PageHeader
          title="Allow rules"
          description="These addresses get in whatever reports cover them, and their attempts are not counted."
          actions={
            <FormDialog
              trigger={<Button variant="primary">Allow an address</Button>}
              title="Allow an address"
              action={allowAddressAction}
              values={{ site: site.siteId }}
              submitLabel="Allow"
              successMessage="Address allowed"
            >
              <Field name="ip" label="Address" hint="One address, or a range such as 198.51.100.0/24.">
                <Input required className="font-mono" />
              </Field>
              <AllowFields />
            </FormDialog>
          }
        />
        <SearchForm path="/allow-rules" query={input} placeholder="Address or note" />
        <AllowRuleTable rules={rules.data} now={new Date()} searched={input.q !== undefined}>
          <Pager {...pageLinks("/allow-rules", input, rules)} />
        </AllowRuleTable>
      </>
    );
  },
);
