import { application, onSitesWith } from "./application";

export const access = application
  .extend<{ siteId: string | null }, "access">("access", { key: "siteId" })
  .rule("explore", ({ subject }) => onSitesWith(subject, "access.explore"));
