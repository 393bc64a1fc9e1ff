import type { ReactElement } from "react";
import { createRoleAction, updateRoleAction } from "@/app/(dashboard)/roles/actions";
import { reasonOf } from "@/components/access/reason-of";
import { Button } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/checkbox";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Input } from "@/components/ui/input";
import type { RoleSummary } from "@/lib/identity/roles/list-roles";
import type { Auth } from "@/policies";
import { ALL_PERMISSIONS, PERMISSIONS } from "@/policies/permissions";

/** Edits `role`, or makes a new one. */
export async function RoleDialog({ auth, role }: { auth: Auth; role?: RoleSummary }): Promise<ReactElement> {
  const reason = role && (await reasonOf(auth.decide("role.update", role)));
  const form = role
    ? {
        trigger: (
          <Button size="sm" aria-label={`Edit ${role.name}`} reason={reason}>
            Edit
          </Button>
        ),
        title: `Edit ${role.name}`,
        action: updateRoleAction,
        values: { name: role.name },
      }
    : { trigger: <Button variant="primary">New role</Button>, title: "New role", action: createRoleAction };
  return (
    <FormDialog {...form} wide submitLabel="Save role" successMessage="Role saved">
      <div className="grid gap-4 sm:auto-cols-fr sm:grid-flow-col">
        {!role && (
          <Field name="name" label="Name">
            <Input required maxLength={63} placeholder="support" className="font-mono" />
          </Field>
        )}
        <Field name="description" label="Description">
          <Input maxLength={200} defaultValue={role?.description} />
        </Field>
      </div>
      <Field
        group
        name="permissions"
        label="Permissions"
        hint="A user needs reports.read, from any of their roles, to open the dashboard."
      >
        <div className="grid gap-x-6 gap-y-1 sm:grid-cols-2">
          {ALL_PERMISSIONS.map((permission) => (
            <Checkbox
              key={permission}
              value={permission}
              label={PERMISSIONS[permission]}
              hint={permission}
              defaultChecked={role?.permissions.includes(permission)}
              disabled={!auth.can("role.create", { builtIn: false, name: "", permissions: [permission] })}
            />
          ))}
        </div>
      </Field>
    </FormDialog>
  );
}
