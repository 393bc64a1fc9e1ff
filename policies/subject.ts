import type { UserContext, VerifiedToken } from "@/lib/kit/oidc";
import type { Permission } from "./permissions";

export interface HeldRole {
  role: string;
  /** Null: everywhere. */
  siteId: string | null;
  permissions: readonly Permission[];
}

/** Who is asking. */
export interface Subject {
  /** `hook`: someone whom the `authorize` hook admitted without a sign-in. `system`: the command line. */
  kind: "user" | "token" | "key" | "hook" | "system";
  /** The id of the user or key. */
  id: string;
  /** What the audit log and the dashboard call them. */
  label: string;
  /** The site of a key that has one. */
  siteId: string | null;
  roles: readonly HeldRole[];
  /** The sign-in that a dashboard request came with. */
  sessionId?: string;
  /** A user who signs in with a password, and not through an identity provider. */
  hasPassword?: boolean;
  /** A token caller's claims, `sub` and token, with `inGroup` and the like. Never log it. */
  token?: VerifiedToken & UserContext<unknown>;
}

/** Where a request came from, for the audit log. No rule reads it. */
export interface Origin {
  ip: string | null;
  requestId: string | null;
}

export interface Context {
  subject: Subject | null;
  origin: Origin;
  /** Why the dashboard turned the subject away. */
  refusal?: "cannot_list_reports" | "second_factor_required" | HooksRefusal | undefined;
}

type HooksRefusal = "refused_by_hook" | "hook_failed";

export function isHooksRefusal(refusal: Context["refusal"]): refusal is HooksRefusal {
  return refusal === "refused_by_hook" || refusal === "hook_failed";
}

/** With a null site, whether the permission is held everywhere. */
export function holds(subject: Subject, permission: Permission, siteId: string | null): boolean {
  return subject.roles.some(
    (held) => (held.siteId === null || held.siteId === siteId) && held.permissions.includes(permission),
  );
}

export function holdsAnywhere(subject: Subject, permission: Permission): boolean {
  return subject.roles.some((held) => held.permissions.includes(permission));
}

/** The sites of the subject's own grants on which all of these are held. */
export function sitesWith(subject: Subject, permissions: readonly Permission[]): string[] {
  const sites = new Set(subject.roles.flatMap(({ siteId }) => siteId ?? []));
  return [...sites].filter((siteId) => permissions.every((permission) => holds(subject, permission, siteId)));
}
