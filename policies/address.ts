import { application, onSitesWith } from "./application";

export const address = application
  .extend<{ siteId: string }, "address">("address", { key: "siteId" })
  .rule("check", ({ subject }) => onSitesWith(subject, "addresses.check"))
  .rule("gate", ({ subject }) => onSitesWith(subject, "gate.call"))
  .rule("list", ({ subject }) => onSitesWith(subject, "blocks.read"));
