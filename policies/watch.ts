import { application, onSitesWith } from "./application";

export const watch = application
  .extend<{ siteId: string }, "watch">("watch", { key: "siteId" })
  .rule("manage", ({ subject }) => onSitesWith(subject, "watches.manage"))
  // Mail shows addresses, and nobody can tell whose mailbox an email is.
  .rule("addRecipient", ({ subject }) =>
    onSitesWith(subject, "watches.manage", "reports.read", "reports.readAddresses"),
  );
