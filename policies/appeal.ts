import { allOf } from "@/lib/kit/policy";
import { application, onSomeSiteWith } from "./application";
import { FULL_READ } from "./spam-report";

/** An appeal has no site of its own: it takes its report's. */
export const appeal = application
  .extend<{ id: number; report: { siteId: string } }, "appeal">("appeal")
  .rule("list", ({ subject }) => onSomeSiteWith(subject, "appeals.answer", ...FULL_READ))
  .rule("answer", (_context, { allowedTo }) => allowedTo("spamReport.reviewAppeal", { via: "report" }))
  .alias("decline", "answer")
  .rule("accept", (_context, { allowedTo }) =>
    allOf(allowedTo("answer"), allowedTo("spamReport.clear", { via: "report" })),
  );
