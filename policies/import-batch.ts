import { application, onSitesWith } from "./application";

export const importBatch = application
  .extend<{ id: number; siteId: string }, "importBatch">("importBatch")
  .rule("manage", ({ subject }) => onSitesWith(subject, "reports.import"));
