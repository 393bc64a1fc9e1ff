import { allOf } from "@/lib/kit/policy";
import { application } from "./application";

/** An appeal has no site of its own: it takes its report's. */
export const appeal = application
  .extend<{ id: number; report: { siteId: string } }, "appeal">("appeal")
  .rule("answer", (_context, { allowedTo }) => allowedTo("spamReport.reviewAppeal", { via: "report" }))
  .alias("decline", "answer")
  .rule("accept", (_context, { allowedTo }) =>
    allOf(allowedTo("answer"), allowedTo("spamReport.clear", { via: "report" })),
  );
