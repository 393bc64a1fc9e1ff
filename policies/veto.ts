import { application, onSitesWith } from "./application";

export const veto = application
  .extend<{ id: number; siteId: string }, "veto">("veto")
  .rule("show", ({ subject }) => onSitesWith(subject, "watches.manage", "reports.readAddresses"));
