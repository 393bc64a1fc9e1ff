import type { ReactElement } from "react";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import type { Choices } from "@/lib/identity/roles/list-roles";

interface RoleFieldsProps extends Choices {
  /** What is chosen at first, if it is on offer. */
  role: string;
  site: string | undefined;
}

/** The role and the site of a grant or a key. */
export function RoleFields({ roles, places, role, site }: RoleFieldsProps): ReactElement {
  return (
    <div className="grid gap-4 sm:grid-cols-2">
      <Field name="role" label="Role">
        <Select defaultValue={role}>
          {roles.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
      </Field>
      <Field name="site" label="Site">
        <Select defaultValue={site}>
          {places.map(({ id, name }) => (
            <option key={id ?? ""} value={id ?? ""}>
              {name}
            </option>
          ))}
        </Select>
      </Field>
    </div>
  );
}
