import { allOf, deny, where } from "@/lib/kit/policy";
import { anywhere, application, holdsAllOf } from "./application";
import { type HeldRole, holds, sitesWith, type Subject } from "./subject";

export interface UserRecord {
  id: string;
  /** Null for an identity provider's user, who has no password. */
  email: string | null;
  grants: { siteId: string | null }[];
  /** The grants, and the roles that an identity provider last vouched for. */
  roles: readonly HeldRole[];
  /** Whether no admin would be left without this user. */
  lastAdmin: boolean;
}

/** An account is one across all sites, so acting on it takes every right that it has. */
function holdsAsMuch(subject: Subject, { roles }: UserRecord): boolean {
  const places = roles.length > 0 ? roles.map(({ siteId }) => siteId) : [null];
  return (
    places.every((siteId) => holds(subject, "users.manage", siteId)) && holdsAllOf(subject, ...roles) === true
  );
}

export const user = application
  .extend<UserRecord, "user">("user")
  .before("managesUsers", ({ subject }) => {
    const verdict = anywhere(subject, "users.manage");
    return verdict === true ? undefined : verdict;
  })
  .rule("list", () => true)
  .rule(
    "show",
    ({ subject }) =>
      holds(subject, "users.manage", null) ||
      where({ grants: { some: { siteId: { in: sitesWith(subject, ["users.manage"]) } } } }, "on_other_sites"),
  )
  .recordRule("reactivate", ({ subject }, other) => holdsAsMuch(subject, other) || deny("holds_more"))
  .recordRule("deactivate", ({ subject }, other) => {
    if (other.id === subject.id) return deny("deactivates_self");
    if (!holdsAsMuch(subject, other)) return deny("holds_more");
    return !other.lastAdmin || deny("last_admin");
  })
  // With a password link as well, whoever could do this could sign in as the user.
  .rule("resetSecondFactor", ({ subject }) => subject.kind === "system" || deny("command_line_only"))
  // One's own password changes only with the current one, or a borrowed sign-in could be made to last.
  .recordRule("resetPassword", ({ subject }, other) =>
    allOf(
      other.id !== subject.id || deny("resets_self"),
      holdsAsMuch(subject, other) || deny("holds_more"),
      other.email !== null || deny("no_password"),
    ),
  );
