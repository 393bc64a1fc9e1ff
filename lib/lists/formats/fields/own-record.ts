import { z } from "zod";
import { readAddress } from "./address";
import { EXPORT_FIELDS, EXPORT_KEYS, type Fields } from "./export-fields";
import { quoted } from "@/lib/text/excerpt";
import { readTime } from "./time";
import { REPORT_SOURCES, REPORT_STATUSES, Skip, type Outcome } from "../types";

// A spreadsheet that saved the export again may have changed the case of words, such as `true` to `TRUE`.
const word = z.string().trim().toLowerCase();
const name = z.string().trim().min(1);
const time = z.string().trim().transform(readTime).pipe(z.date());

const schema = z.object({
  id: z.string().trim().default(""),
  site: name,
  watch: name,
  abuserId: z.string().nullable().default(null),
  counter: z.string().transform(Number).pipe(z.int32().min(1)),
  status: word.pipe(z.enum(REPORT_STATUSES)),
  reason: z.string().optional(),
  createdAt: time,
  expiresAt: time.optional(),
  source: word.pipe(z.enum(REPORT_SOURCES)),
  enforced: word.pipe(z.stringbool()),
});

const A_TIME = "a time that starts with the year, like 2030-01-31T12:00:00Z";
const EXPECTED: Record<string, string> = {
  counter: "a whole number from 1 up",
  status: `one of ${REPORT_STATUSES.join(", ")}`,
  createdAt: A_TIME,
  expiresAt: A_TIME,
  source: `one of ${REPORT_SOURCES.join(", ")}`,
  enforced: "true or false",
};

/** For a file that lacks the field altogether, as reports copied from the API do. */
const DEFAULTS: Record<string, string> = { source: "import", enforced: "true" };

/** Reads a report of Doorward's own CSV or JSON export, keeping its reason to the character. */
export function readOwnRecord(fields: Fields, line: number): Outcome {
  const entry = readAddress(fields.get("ip")?.trim() ?? "", line);
  if (entry instanceof Skip) return entry;

  const values: Record<string, string | undefined> = {};
  EXPORT_FIELDS.forEach((field, at) => {
    values[field] = (fields.get(EXPORT_KEYS[at]!) ?? DEFAULTS[field]) || undefined;
  });
  const parsed = schema.safeParse(values);
  if (!parsed.success) {
    const field = String(parsed.error.issues[0]!.path[0]);
    const value = values[field]?.trim();
    return new Skip(
      line,
      value ? `${field} is ${quoted(value)} and must be ${EXPECTED[field]}.` : `${field} is missing.`,
    );
  }

  const { reason, expiresAt, ...report } = parsed.data;
  entry.report = report;
  if (reason !== undefined) entry.reason = reason;
  if (expiresAt !== undefined) entry.expiresAt = expiresAt;
  return entry;
}
