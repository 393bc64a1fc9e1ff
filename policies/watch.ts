import { application, onSitesWith } from "./application";

export const watch = application
  .extend<{ siteId: string }, "watch">("watch", { key: "siteId" })
  .rule("manage", ({ subject }) => onSitesWith(subject, "watches.manage"));
