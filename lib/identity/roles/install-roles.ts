import { isDeepStrictEqual } from "node:util";
import { announce, db, transaction } from "@/lib/db";
import { BUILT_IN_ROLES } from "@/policies/permissions";
import { WITH_PERMISSIONS } from "./held-roles";

/** Makes the built-in roles' rows match this release, so that `admin` holds a permission as soon as it exists. */
export async function installBuiltInRoles(): Promise<void> {
  const stored = await db().role.findMany({ where: { builtIn: true }, ...WITH_PERMISSIONS });
  const outdated = Object.entries(BUILT_IN_ROLES).filter(([name, { permissions }]) => {
    const held = stored.find((role) => role.name === name)?.permissions.map(({ permission }) => permission);
    return !isDeepStrictEqual(held?.toSorted(), permissions.toSorted());
  });
  if (outdated.length === 0) return;
  await transaction(async (tx) => {
    for (const [name, { description, permissions }] of outdated) {
      await tx.role.upsert({
        where: { name },
        create: { name, description, builtIn: true },
        update: { description },
      });
      await tx.rolePermission.deleteMany({ where: { roleName: name } });
      await tx.rolePermission.createMany({
        data: permissions.map((permission) => ({ roleName: name, permission })),
      });
    }
    await announce(tx, "access");
  });
}
