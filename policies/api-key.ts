import { allOf } from "@/lib/kit/policy";
import { anywhere, application, holdsAllOf, onSitesWith } from "./application";
import type { HeldRole } from "./subject";

export const apiKey = application
  .extend<HeldRole & { id: string }, "apiKey">("apiKey")
  .rule("list", ({ subject }) => anywhere(subject, "keys.manage"))
  .rule(["manage", "revoke"], ({ subject }) => onSitesWith(subject, "keys.manage"))
  .recordRule("create", ({ subject }, role: HeldRole) =>
    allOf(onSitesWith(subject, "keys.manage"), holdsAllOf(subject, role)),
  );
