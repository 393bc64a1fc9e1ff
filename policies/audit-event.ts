import { anywhere, application, onSitesWith } from "./application";

/** An event of the whole installation has no site, so it takes the permission everywhere. */
export const auditEvent = application
  .extend<{ id: number; siteId: string | null }, "auditEvent">("auditEvent")
  .rule("list", ({ subject }) => anywhere(subject, "audit.read"))
  .rule("show", ({ subject }) => onSitesWith(subject, "audit.read"))
  .rule("readAddress", ({ subject }) => onSitesWith(subject, "audit.read", "reports.readAddresses"));
