import { allOf, deny } from "@/lib/kit/policy";
import { application, holdsAllOf, onSitesWith } from "./application";
import type { HeldRole } from "./subject";

export interface GrantRecord extends HeldRole {
  id: string;
  /** Whether no admin would be left without this grant. */
  lastAdmin: boolean;
}

export const grant = application
  .extend<GrantRecord, "grant">("grant")
  .rule("manage", ({ subject }) => onSitesWith(subject, "users.manage"))
  .recordRule("create", ({ subject }, role: HeldRole) =>
    allOf(onSitesWith(subject, "users.manage"), holdsAllOf(subject, role)),
  )
  .recordRule("revoke", ({ subject }, held) =>
    allOf(
      onSitesWith(subject, "users.manage"),
      holdsAllOf(subject, held) === true || deny("holds_more"),
      !held.lastAdmin || deny("last_admin"),
    ),
  );
