import { allOf } from "@/lib/kit/policy";
import { application, holdsAllOf, onSitesWith } from "./application";
import type { HeldRole } from "./subject";

export const grant = application
  .extend<HeldRole, "grant">("grant")
  .recordRule("create", ({ subject }, role) =>
    allOf(onSitesWith(subject, "users.manage"), holdsAllOf(subject, role)),
  );
