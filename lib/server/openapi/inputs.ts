// The inputs that lib/spam/events/read-input.ts reads by hand, described for the document alone.
import { z } from "zod";
import * as field from "@/lib/config/fields";
import { MOST_EVENTS } from "@/lib/events";
import { eventsInput } from "@/lib/spam/events/count-events";
import { eventKind } from "@/lib/spam/watches/watch-input";

export const eventFields = {
  at: z.string().meta({ format: "date-time" }).optional(),
  method: z.string().optional(),
  host: z.string().optional(),
  path: z.string().optional(),
  status: z.int().min(0).max(999).describe("The status of the answer.").optional(),
  userAgent: z.string().optional(),
  user: z.string().optional(),
  line: z.string().optional(),
};

export const castInput = z.object({
  ip: field.address,
  site: field.optional(field.slug),
  watch: field.optional(field.slug),
  abuserId: field.optional(field.text(200)),
  meta: z.unknown().optional(),
  ...eventFields,
});

export const postedEvents = eventsInput.extend({
  events: z.array(z.object({ kind: eventKind, ip: z.string(), ...eventFields })).max(MOST_EVENTS),
});
