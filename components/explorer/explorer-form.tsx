import type { ReactElement } from "react";
import { FilterForm } from "@/components/access/filter-form";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";

interface ExplorerFormProps {
  query: { site: string; user: string | undefined; report: string | undefined };
  users: { id: string; label: string }[];
  sites: { id: string; name: string }[];
}

export function ExplorerForm({ query, users, sites }: ExplorerFormProps): ReactElement {
  return (
    <FilterForm path="/explorer" query={query} submitLabel="Explain">
      <Field name="user" label="User" className="w-full sm:w-72">
        <Select defaultValue={query.user}>
          <option value="">Choose a user</option>
          {users.map(({ id, label }) => (
            <option key={id} value={id}>
              {label}
            </option>
          ))}
        </Select>
      </Field>
      <Field name="site" label="Site" className="w-32 sm:w-44">
        <Select defaultValue={query.site}>
          {sites.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </Select>
      </Field>
      <Field name="report" label="Report id" className="w-28">
        <Input inputMode="numeric" maxLength={20} placeholder="Optional" defaultValue={query.report} />
      </Field>
    </FilterForm>
  );
}
