import { where } from "@/lib/kit/policy";
import { application, everywhere } from "./application";

export const site = application
  .extend<{ id: string }, "site">("site")
  .rule("list", () => true)
  .rule(
    "show",
    ({ subject: { roles } }) =>
      roles.some(({ siteId }) => siteId === null) ||
      where({ id: { in: roles.flatMap(({ siteId }) => siteId ?? []) } }),
  )
  .rule("create", ({ subject }) => everywhere(subject, "sites.manage"));
