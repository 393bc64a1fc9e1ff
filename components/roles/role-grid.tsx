import { Check, Trash2 } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { deleteRoleAction } from "@/app/(dashboard)/roles/actions";
import { ActionButton } from "@/components/ui/action-button";
import { Card } from "@/components/ui/card";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { RoleSummary } from "@/lib/identity/roles/list-roles";
import type { Auth } from "@/policies";
import { ALL_PERMISSIONS, PERMISSIONS } from "@/policies/permissions";
import { RoleDialog } from "./role-dialog";

export function RoleGrid({
  auth,
  roles,
  children,
}: {
  auth: Auth;
  roles: RoleSummary[];
  children: ReactNode;
}): ReactElement {
  return (
    <Card flush>
      <Table label="Permissions by role">
        <TableHead>
          <HeaderCell>Permission</HeaderCell>
          {roles.map((role) => (
            <HeaderCell key={role.name} align="center" className="align-top">
              <span className="block text-sm text-ink" title={role.description}>
                {role.name}
              </span>
              <span className="mt-1 flex h-7 items-center justify-center gap-1 font-normal">
                {role.builtIn
                  ? "Built in"
                  : auth.can("role.manage") && <RoleButtons auth={auth} role={role} />}
              </span>
            </HeaderCell>
          ))}
        </TableHead>
        <TableBody>
          {ALL_PERMISSIONS.map((permission) => (
            <Row key={permission}>
              <th scope="row" className="min-w-48 py-1.5 pr-3 pl-4 text-left font-normal">
                {PERMISSIONS[permission]}
                <span className="block font-mono text-xs text-muted">{permission}</span>
              </th>
              {roles.map(({ name, permissions }) => (
                <Cell key={name} align="center">
                  {permissions.includes(permission) ? (
                    <Check role="img" aria-label="Yes" className="inline size-4 text-accent" />
                  ) : (
                    <span className="sr-only">No</span>
                  )}
                </Cell>
              ))}
            </Row>
          ))}
        </TableBody>
      </Table>
      {children}
    </Card>
  );
}

function RoleButtons({ auth, role }: { auth: Auth; role: RoleSummary }): ReactElement {
  return (
    <>
      <RoleDialog auth={auth} role={role} />
      {auth.can("role.delete", role) && (
        <ActionButton
          size="sm"
          variant="ghost"
          aria-label={`Delete ${role.name}`}
          action={deleteRoleAction}
          input={{ name: role.name }}
          confirm={{
            title: `Delete the role ${role.name}?`,
            description: "This works once no user or key holds it.",
            label: "Delete role",
          }}
          successMessage="Role deleted"
        >
          <Trash2 aria-hidden />
        </ActionButton>
      )}
    </>
  );
}
