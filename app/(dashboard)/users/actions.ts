"use server";

import { action } from "@/app/_guards/dashboard";
import { inviteInput, inviteUser, issuePasswordLink } from "@/lib/identity/users/access-links";
import { deactivateUser, reactivateUser } from "@/lib/identity/users/activation";
import { grantInput, grantRole, placeOf, revokeRole } from "@/lib/identity/users/grants";
import { byUserId, findPerson } from "@/lib/identity/users/people";

const onPlace = { input: grantInput, load: placeOf };
const onUser = { input: byUserId, load: findPerson };

export const inviteUserAction = action("grant.manage", { input: inviteInput, load: placeOf }, inviteUser);
export const grantRoleAction = action("grant.manage", onPlace, grantRole);
export const revokeRoleAction = action("grant.manage", onPlace, revokeRole);
export const issuePasswordLinkAction = action("user.resetPassword", onUser, issuePasswordLink);
export const deactivateUserAction = action("user.deactivate", onUser, deactivateUser);
export const reactivateUserAction = action("user.reactivate", onUser, reactivateUser);
