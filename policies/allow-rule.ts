import { application, onSitesWith } from "./application";

export const allowRule = application
  .extend<{ id: number; siteId: string }, "allowRule">("allowRule")
  .rule("manage", ({ subject }) => onSitesWith(subject, "allowRules.manage"));
