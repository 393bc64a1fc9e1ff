import { type Condition, definePolicy, deny, proceed, type ReasonType, where } from "@/lib/kit/policy";
import type { Permission } from "./permissions";
import { type Context, type HeldRole, holds, holdsAnywhere, sitesWith, type Subject } from "./subject";

/** Every policy extends this one, so nothing is open to someone signed out or turned away by the hook. */
export const application = definePolicy<Context>("application")
  .before("signedIn", ({ subject }) => (subject ? proceed({ subject }) : deny("signed_out")))
  .before("admitted", ({ refusal }) => (refusal ? deny(refusal) : undefined));

/** A record of one site, or with null of the whole installation. */
export interface OnSite {
  siteId: string | null;
}

type Lacking = ReasonType<"missing_permission", { permission: string }>;
type Lack = ReturnType<typeof deny<"missing_permission", { permission: string }>>;

/** The records of the sites on which the subject holds all of these. */
export function onSitesWith(
  subject: Subject,
  ...permissions: Permission[]
): boolean | Lack | Condition<OnSite, Lacking> {
  if (permissions.every((permission) => holds(subject, permission, null))) return true;
  const sites = sitesWith(subject, permissions);
  const details = { permission: permissions.join(" and ") };
  if (sites.length === 0) return deny("missing_permission", details);
  return where<OnSite, "missing_permission", typeof details>(
    { siteId: { in: sites } },
    "missing_permission",
    details,
  );
}

/** Whether there is a site on which the subject holds all of these. */
export function onSomeSiteWith(subject: Subject, ...permissions: Permission[]): true | Lack {
  return (
    permissions.every((permission) => holds(subject, permission, null)) ||
    sitesWith(subject, permissions).length > 0 ||
    deny("missing_permission", { permission: permissions.join(" and ") })
  );
}

export function everywhere(subject: Subject, permission: Permission): true | Lack {
  return (
    holds(subject, permission, null) || deny("missing_permission", { permission: `${permission} everywhere` })
  );
}

export function anywhere(subject: Subject, permission: Permission): true | Lack {
  return holdsAnywhere(subject, permission) || deny("missing_permission", { permission });
}

/** Nobody hands out what they do not hold themselves, where it would be held. */
export function holdsAllOf(
  subject: Subject,
  ...roles: Pick<HeldRole, "siteId" | "permissions">[]
): true | ReturnType<typeof deny<"exceeds_own", { permissions: string[] }>> {
  const lacking = roles.flatMap(({ siteId, permissions }) =>
    permissions.filter((one) => !holds(subject, one, siteId)),
  );
  return lacking.length === 0 || deny("exceeds_own", { permissions: [...new Set(lacking)] });
}
