import { allOf, deny } from "@/lib/kit/policy";
import { anywhere, application, everywhere, holdsAllOf } from "./application";
import type { Permission } from "./permissions";
import { holdsAnywhere } from "./subject";

export interface RoleRecord {
  name: string;
  builtIn: boolean;
  permissions: readonly Permission[];
}

/** A role can be held on any site, so changing one takes its permissions everywhere. */
export const role = application
  .extend<RoleRecord, "role">("role", { key: "name" })
  .rule(
    "list",
    ({ subject }) =>
      holdsAnywhere(subject, "users.manage") ||
      holdsAnywhere(subject, "keys.manage") ||
      anywhere(subject, "roles.manage"),
  )
  .rule("manage", ({ subject }) => everywhere(subject, "roles.manage"))
  .recordRule(["create", "update", "delete"], ({ subject }, { builtIn, permissions }) =>
    allOf(
      everywhere(subject, "roles.manage"),
      !builtIn || deny("built_in"),
      holdsAllOf(subject, { siteId: null, permissions }),
    ),
  );
