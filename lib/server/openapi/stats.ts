import { z } from "zod";
import type { Stats } from "@/lib/spam/stats/read-stats";

const time = z.string().meta({ format: "date-time" });
const totals = z.object({
  requests: z.int().describe("Questions about a visitor, to the gate or the check."),
  refusals: z.int().describe("The requests that were refused."),
  attempts: z.int().describe("What the watches counted."),
  reports: z.int().describe("New reports, without imports."),
});

export const statsSchema: z.ZodType<Stats> = z.object({
  from: time.describe("Widened to a whole step."),
  to: time.describe("The first moment that is left out."),
  step: z.enum(["minute", "hour", "day"]),
  totals,
  series: z.array(totals.extend({ at: time })).describe("Every step, over all sites and watches."),
  data: z
    .array(
      totals.extend({
        at: time,
        site: z.string(),
        watch: z.string().nullable().describe("Null for requests and refusals."),
      }),
    )
    .describe("The same by site and watch, without empty rows."),
});
