import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { RoleDialog } from "@/components/roles/role-dialog";
import { RoleGrid } from "@/components/roles/role-grid";
import { PageHeader } from "@/components/ui/page-header";
import { listRoles } from "@/lib/identity/roles/list-roles";

export const metadata: Metadata = { title: "Roles" };

export default page("role.list", {}, async (auth) => (
  <>
    <PageHeader
      title="Roles"
      description="A role is a set of permissions, held by users and keys. The built-in ones are fixed."
      actions={auth.can("role.manage") && <RoleDialog auth={auth} />}
    />
    <RoleGrid auth={auth} roles={await listRoles(auth)} />
  </>
));
