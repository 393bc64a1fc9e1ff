import { allOf, where } from "@/lib/kit/policy";
import { application, onSitesWith } from "./application";

export const attempt = application
  .extend<{ siteId: string; ownWatch: boolean }, "attempt">("attempt", { key: "siteId" })
  // Otherwise a key could keep any address from signing in.
  .rule("cast", ({ subject }) =>
    allOf(onSitesWith(subject, "attempts.cast"), where({ ownWatch: false }, "own_watch")),
  );
