import type { Catalogue } from "@/lib/kit/policy";

export const en = {
  signed_out: "Sign in first.",
  cannot_list_reports: "None of your roles may read reports. Ask an admin for one that does.",
  refused_by_hook: "This deployment's authorize hook does not admit you.",
  hook_failed:
    "This deployment's authorize hook failed, so it admits nobody. The server's log has the cause.",
  missing_permission: ({ permission }: { permission: string }): string =>
    `You need the permission${permission.includes(" and ") ? "s" : ""} ${permission}${permission.endsWith(" everywhere") ? "" : " here"}.`,
  exceeds_own: "You cannot hand out what you do not hold: {permissions}.",
  holds_more: "This user holds permissions that you do not.",
  on_other_sites: "This user holds no role on a site whose users you manage.",
  last_admin: "This is the last admin who can sign in. Make someone else admin everywhere first.",
  deactivates_self: "You cannot deactivate yourself.",
  resets_self: "Change your own password on your account page.",
  no_password: "This account has no password in Doorward.",
  second_factor_required: "Set up a second factor first: this Doorward requires one.",
  second_factor_stays: "This Doorward requires a second factor. You can move it to another app.",
  command_line_only: "Only the command line can do this.",
  built_in: "Built-in roles are fixed. Create a role of your own.",
  "attempt.own_watch": "Only Doorward itself counts attempts on this watch.",
  "site.show": "You hold no role on this site.",
  default: "You may not do this.",
} satisfies Catalogue;
