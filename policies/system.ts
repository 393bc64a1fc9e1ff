import { application, everywhere } from "./application";

export const system = application
  .extend<unknown, "system">("system")
  .rule("read", ({ subject }) => everywhere(subject, "system.read"))
  .rule("testMail", ({ subject }) => everywhere(subject, "mail.test"));
