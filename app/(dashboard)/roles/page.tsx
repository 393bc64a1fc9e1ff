import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { RoleDialog } from "@/components/roles/role-dialog";
import { RoleGrid } from "@/components/roles/role-grid";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { nameCursor } from "@/lib/config/cursors";
import { listRoles } from "@/lib/identity/roles/list-roles";
import { siteInput } from "@/lib/sites/list-sites";

export const metadata: Metadata = { title: "Roles" };

/** Each role is a column. */
const COLUMNS = 12;

export default page("role.list", { input: siteInput.extend(nameCursor.shape) }, async (auth, input) => {
  const roles = await listRoles(auth, input.cursor, COLUMNS);
  return (
    <>
      <PageHeader
        title="Roles"
        description="A role is a set of permissions, held by users and keys. The built-in ones are fixed."
        actions={auth.can("role.manage") && <RoleDialog auth={auth} />}
      />
      <RoleGrid auth={auth} roles={roles.data}>
        <Pager {...pageLinks("/roles", input, roles)} />
      </RoleGrid>
    </>
  );
});
