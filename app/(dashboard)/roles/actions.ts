"use server";

import { action } from "@/app/_guards/dashboard";
import { byRoleName, createRole, deleteRole, roleInput, updateRole } from "@/lib/identity/roles/edit-roles";

export const createRoleAction = action("role.manage", { input: roleInput }, createRole);
export const updateRoleAction = action("role.manage", { input: roleInput }, updateRole);
export const deleteRoleAction = action("role.manage", { input: byRoleName }, deleteRole);
