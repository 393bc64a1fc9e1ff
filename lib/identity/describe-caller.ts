import type { Auth } from "@/policies";
import type { Permission } from "@/policies/permissions";

export interface CallerDescription {
  /** A token's `sub`, or else the id of the key. */
  subject: string;
  name: string;
  /** The names of the roles and permissions held on any site; `grants` says where. */
  roles: string[];
  permissions: Permission[];
  grants: { role: string; site: string | null }[];
}

export async function describeCaller(auth: Auth): Promise<CallerDescription> {
  await auth.authorize("account.show");
  const { id, label, roles, token } = auth.context.subject!;
  return {
    subject: token?.subject ?? id,
    name: label,
    roles: [...new Set(roles.map(({ role }) => role))],
    permissions: [...new Set(roles.flatMap(({ permissions }) => permissions))].toSorted(),
    grants: roles.map(({ role, siteId }) => ({ role, site: siteId })),
  };
}
