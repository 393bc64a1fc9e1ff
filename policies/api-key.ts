import { allOf } from "@/lib/kit/policy";
import { application, holdsAllOf, onSitesWith } from "./application";
import type { HeldRole } from "./subject";

export const apiKey = application
  .extend<HeldRole, "apiKey">("apiKey")
  .recordRule("create", ({ subject }, role) =>
    allOf(onSitesWith(subject, "keys.manage"), holdsAllOf(subject, role)),
  );
