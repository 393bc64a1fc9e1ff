import { deny } from "@/lib/kit/policy";
import { application } from "./application";

/** The subject's own account. */
export const account = application
  .extend<unknown, "account">("account")
  .rule("show", () => true)
  .rule("changePassword", ({ subject }) => subject.kind === "user" || deny("no_password"));
