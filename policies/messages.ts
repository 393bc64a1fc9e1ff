import type { Catalogue } from "@/lib/kit/policy";

export const en = {
  signed_out: "Sign in first.",
  cannot_list_reports: "None of your roles may read reports. Ask an admin for one that does.",
  refused_by_hook: "This deployment's authorize hook does not admit you.",
  hook_failed:
    "This deployment's authorize hook failed, so it admits nobody. The server's log has the cause.",
  missing_permission: "You need the permission {permission} here.",
  exceeds_own: "You cannot hand out what you do not hold: {permissions}.",
  "attempt.own_watch": "Only Doorward itself casts on this watch.",
  "site.show": "You hold no role on this site.",
  default: "You may not do this.",
} satisfies Catalogue;
