import type { ReactElement } from "react";
import { Choice } from "@/components/ui/choice";
import { Field } from "@/components/ui/field";
import type { Choices } from "@/lib/identity/roles/list-roles";

interface RoleFieldsProps extends Choices {
  /** What is chosen at first, if it is on offer. */
  role: string;
  site: string | undefined;
}

/** The role and the site of a grant or a key. */
export function RoleFields({ roles, sites, everywhere, role, site }: RoleFieldsProps): ReactElement {
  // Never everywhere by default.
  const onOffer = site !== undefined && (sites.more || sites.options.some(({ value }) => value === site));
  const chosen = onOffer ? site : sites.options[0]?.value;
  return (
    <div className="grid gap-4 sm:grid-cols-2">
      <Field name="role" label="Role">
        <Choice {...roles} defaultValue={role} />
      </Field>
      <Field name="site" label="Site">
        <Choice {...sites} blank={everywhere ? "Everywhere" : undefined} defaultValue={chosen} />
      </Field>
    </div>
  );
}
