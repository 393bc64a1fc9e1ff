import { isDeepStrictEqual } from "node:util";
import { announce, db, transaction } from "@/lib/db";
import type { Warning } from "@/lib/runtime/warnings";
import { BUILT_IN_ROLES } from "@/policies/permissions";
import { WITH_PERMISSIONS } from "./held-roles";

const NAMED_AS_BUILT_IN = { name: { in: Object.keys(BUILT_IN_ROLES) } };

/** Makes the built-in roles' rows match this release, so that `admin` holds a permission as soon as it exists. */
export async function installBuiltInRoles(): Promise<void> {
  const stored = await db().role.findMany({ where: NAMED_AS_BUILT_IN, ...WITH_PERMISSIONS });
  const outdated = Object.entries(BUILT_IN_ROLES).filter(([name, { permissions }]) => {
    const role = stored.find((one) => one.name === name);
    // The installation took the name before a release did. Its keys and grants must go on meaning the same.
    if (role?.builtIn === false) return false;
    const held = role?.permissions.map(({ permission }) => permission);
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

/** For each role of the installation's own that has a built-in role's name and cannot do its job. */
export async function takenRoleWarnings(): Promise<Warning[]> {
  const own = await db().role.findMany({
    where: { ...NAMED_AS_BUILT_IN, builtIn: false },
    ...WITH_PERMISSIONS,
  });
  return own.flatMap(({ name, permissions }) => {
    const lacking = BUILT_IN_ROLES[name]!.permissions.filter(
      (wanted) => !permissions.some(({ permission }) => permission === wanted),
    ).join(", ");
    if (lacking === "") return [];
    return {
      part: `role ${name}`,
      message: `Your own role "${name}" keeps its meaning, so the built-in role of that name is not installed.`,
      advice: `Where the manual says "${name}", use a role with ${lacking}. To end this warning, add that to your role, or delete it and restart.`,
    };
  });
}
