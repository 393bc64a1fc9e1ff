import { application, onSitesWith } from "./application";

export const subscription = application
  .extend<{ id: number; siteId: string }, "subscription">("subscription")
  .rule("manage", ({ subject }) => onSitesWith(subject, "lists.manage"));
