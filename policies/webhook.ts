import { application, onSitesWith } from "./application";

export const webhook = application
  .extend<{ id: number; siteId: string }, "webhook">("webhook")
  .rule("manage", ({ subject }) => onSitesWith(subject, "webhooks.manage"))
  // Whoever chooses the URL reads all that is sent there.
  .rule("create", ({ subject }) =>
    onSitesWith(subject, "webhooks.manage", "reports.read", "reports.readAddresses"),
  )
  .rule("sendAppeals", ({ subject }) => onSitesWith(subject, "webhooks.manage", "appeals.answer"));
