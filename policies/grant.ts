import { allOf, deny } from "@/lib/kit/policy";
import { application, holdsAllOf, onSitesWith } from "./application";
import { ALL_PERMISSIONS } from "./permissions";
import type { HeldRole } from "./subject";

export interface GrantRecord extends HeldRole {
  id: string;
  /** Whether no admin would be left without this grant. */
  lastAdmin: boolean;
}

export const grant = application
  .extend<Omit<GrantRecord, "id"> & { id: string | number }, "grant">("grant")
  .rule("manage", ({ subject }) => onSitesWith(subject, "users.manage"))
  .recordRule("create", ({ subject }, role: HeldRole) =>
    allOf(onSitesWith(subject, "users.manage"), holdsAllOf(subject, role)),
  )
  // Whoever holds everything can already act as any user, so asking the user would protect nobody.
  .rule("impose", ({ subject }) => holdsAllOf(subject, { siteId: null, permissions: ALL_PERMISSIONS }))
  .recordRule("revoke", ({ subject }, held) =>
    allOf(
      onSitesWith(subject, "users.manage"),
      holdsAllOf(subject, held) === true || deny("holds_more"),
      !held.lastAdmin || deny("last_admin"),
    ),
  );
