import { where } from "@/lib/kit/policy";
import { anywhere, application, everywhere } from "./application";
import { holds, sitesWith } from "./subject";

const TO_REMOVE = ["sites.manage", "reports.clear", "keys.manage", "users.manage"] as const;

export const site = application
  .extend<{ id: string }, "site">("site")
  .rule("list", () => true)
  .rule(
    "show",
    ({ subject: { roles } }) =>
      roles.some(({ siteId }) => siteId === null) ||
      where({ id: { in: roles.flatMap(({ siteId }) => siteId ?? []) } }),
  )
  .rule("create", ({ subject }) => everywhere(subject, "sites.manage"))
  // Its reports, keys and roles go with it.
  .rule("remove", ({ subject }) =>
    everywhere(subject, TO_REMOVE.find((permission) => !holds(subject, permission, null)) ?? "sites.manage"),
  )
  .rule("manage", ({ subject }) => anywhere(subject, "sites.manage"))
  .rule(
    "update",
    ({ subject }) =>
      holds(subject, "sites.manage", null) ||
      where({ id: { in: sitesWith(subject, ["sites.manage"]) } }, "missing_permission", {
        permission: "sites.manage",
      }),
  );
