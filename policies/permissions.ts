/** All that a role can hold. Policies ask for these, never for a role's name. */
export const PERMISSIONS = {
  "reports.read": "Read reports, with addresses masked",
  "reports.readAddresses": "Read full addresses, abuser ids and notes",
  "reports.create": "Block addresses and write notes",
  "reports.clear": "Clear reports",
  "reports.import": "Import block lists and undo imports",
  "appeals.answer": "Read and answer appeals",
  "allowRules.manage": "Manage allow rules",
  "watches.manage": "Manage watches and replay logs",
  "lists.manage": "Subscribe to block lists",
  "webhooks.manage": "Manage webhooks",
  "attempts.cast": "Count attempts",
  "addresses.check": "Check addresses",
  "gate.call": "Call the gate",
  "blocks.read": "Read the blocks in force, as a firewall or a bouncer does",
  "sites.manage": "Create and edit sites",
  "users.manage": "Invite users and grant roles",
  "roles.manage": "Edit roles",
  "keys.manage": "Create and revoke API keys",
  "audit.read": "Read the audit log",
  "access.explore": "Use the access explorer",
  "system.read": "Read metrics and warnings",
  "mail.test": "Send test mail",
} as const;

export type Permission = keyof typeof PERMISSIONS;

export const ALL_PERMISSIONS = Object.keys(PERMISSIONS) as Permission[];

export function isPermission(name: string): name is Permission {
  return Object.hasOwn(PERMISSIONS, name);
}

export const BUILT_IN_ROLES: Record<string, { description: string; permissions: Permission[] }> = {
  admin: { description: "Everything", permissions: ALL_PERMISSIONS },
  moderator: {
    description: "Reads, files, clears and imports reports, and answers appeals",
    permissions: [
      "reports.read",
      "reports.readAddresses",
      "reports.create",
      "reports.clear",
      "reports.import",
      "appeals.answer",
    ],
  },
  viewer: { description: "Reads reports, with addresses masked", permissions: ["reports.read"] },
  client: {
    description: "Counts attempts, checks addresses and calls the gate; meant for keys",
    permissions: ["attempts.cast", "addresses.check", "gate.call"],
  },
  firewall: {
    description: "Reads the blocks in force; meant for the keys of firewalls and bouncers",
    permissions: ["blocks.read"],
  },
};
