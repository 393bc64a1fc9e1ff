import { application } from "./application";

/** The subject's own account. */
export const account = application.extend<unknown, "account">("account").rule("show", () => true);
