import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { announce, type Client, transaction } from "@/lib/db";
import { DoorwardError, InputError, NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { ALL_PERMISSIONS } from "@/policies/permissions";
import { reviewLinksFor, reviewLinksFrom } from "../users/review-links";
import { WITH_PERMISSIONS } from "./held-roles";
import { type RoleSummary, summaryOf } from "./list-roles";

export const byRoleName = z.object({ name: field.slug });
export const roleInput = byRoleName.extend({
  description: field.optional(field.text(200)),
  permissions: z
    .array(z.enum(ALL_PERMISSIONS, "names a permission that does not exist"), "must be a list of permissions")
    .min(1, "must hold at least one permission")
    .transform((permissions) => [...new Set(permissions)]),
});

type RoleInput = z.output<typeof roleInput>;

async function findRole(tx: Client, auth: Auth, name: string): Promise<RoleSummary> {
  await auth.authorize("role.manage");
  const role = await tx.role.findUnique({ where: { name }, ...WITH_PERMISSIONS });
  if (!role) throw new NotFoundError("There is no such role.");
  return summaryOf(role);
}

export async function createRole(
  auth: Auth,
  { name, description = "", permissions }: RoleInput,
): Promise<void> {
  await auth.authorize("role.create", { name, builtIn: false, permissions });
  await transaction(async (tx) => {
    if (await tx.role.findUnique({ where: { name } }))
      throw new InputError("name", `the role "${name}" already exists`);
    const create = permissions.map((permission) => ({ permission }));
    await tx.role.create({ data: { name, description, permissions: { create } } });
    await audit(tx, auth.context, {
      action: "role.create",
      target: `role:${name}`,
      details: { permissions },
    });
  });
}

/** Takes the permissions that the role has as well as those that it gets. */
export function updateRole(auth: Auth, { name, description = "", permissions }: RoleInput): Promise<void> {
  return transaction(async (tx) => {
    const old = await findRole(tx, auth, name);
    await auth.authorize("role.update", { ...old, permissions: [...old.permissions, ...permissions] });
    await tx.rolePermission.deleteMany({ where: { roleName: name } });
    const create = permissions.map((permission) => ({ permission }));
    await tx.role.update({ where: { name }, data: { description, permissions: { create } } });

    const added = permissions.filter((permission) => !old.permissions.includes(permission));
    const removed = old.permissions.filter((permission) => !permissions.includes(permission));
    await audit(tx, auth.context, {
      action: "role.update",
      target: `role:${name}`,
      details: { added, removed },
    });
    if (added.length > 0) await reviewLinksFor(tx, auth, { grants: { some: { roleName: name } } });
    if (removed.length > 0) {
      const holders = await tx.grant.findMany({ where: { roleName: name } });
      await reviewLinksFrom(
        tx,
        auth,
        holders.map(({ userId }) => userId),
      );
    }
    await announce(tx, "access");
  });
}

/** The keys that held it and no longer work go with it. */
export function deleteRole(auth: Auth, { name }: { name: string }): Promise<void> {
  return transaction(async (tx) => {
    const { permissions } = await auth.authorize("role.delete", await findRole(tx, auth, name));
    const where = { roleName: name };
    const working = { revokedAt: null, OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] };
    const uses =
      (await tx.grant.count({ where })) + (await tx.apiKey.count({ where: { ...where, ...working } }));
    if (uses > 0) {
      throw new DoorwardError(409, "in_use", `Users or keys still hold ${name}. Revoke those first.`);
    }
    await tx.apiKey.deleteMany({ where });
    await tx.role.delete({ where: { name } });
    await audit(tx, auth.context, {
      action: "role.delete",
      target: `role:${name}`,
      details: { permissions },
    });
    await announce(tx, "access");
  });
}
