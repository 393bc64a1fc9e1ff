import type { ReactElement } from "react";
import { FilterForm } from "@/components/access/filter-form";
import { Choice } from "@/components/ui/choice";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import type { Options } from "@/lib/db/paging";

interface ExplorerFormProps {
  query: { site: string; user: string | undefined; report: string | undefined };
  users: Options;
  sites: Options;
}

export function ExplorerForm({ query, users, sites }: ExplorerFormProps): ReactElement {
  return (
    <FilterForm path="/explorer" query={query} submitLabel="Explain">
      <Field name="user" label="User" className="w-full sm:w-72">
        <Choice {...users} blank={users.more ? "Their email" : "Choose a user"} defaultValue={query.user} />
      </Field>
      <Field name="site" label="Site" className="w-32 sm:w-44">
        <Choice {...sites} defaultValue={query.site} />
      </Field>
      <Field name="report" label="Report id" className="w-28">
        <Input inputMode="numeric" maxLength={20} placeholder="Optional" defaultValue={query.report} />
      </Field>
    </FilterForm>
  );
}
