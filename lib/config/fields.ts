// The zod pieces that settings, API bodies, forms and flags share.
import { z } from "zod";
import { type Network, parseAddress, parseNetwork } from "@/lib/address";
import { InputError } from "@/lib/errors";
import { parseDuration } from "./duration";

const string = z.string({ error: ({ input }) => (input === undefined ? "is required" : "must be text") });

function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

function parsedBy<T>(parse: (text: string) => T | null, expected: string): z.ZodType<T, string> {
  return string.transform((value, context) => {
    const parsed = parse(value);
    if (parsed !== null) return parsed;
    context.addIssue({ code: "custom", message: `${quote(value)} is not ${expected}` });
    return z.NEVER;
  });
}

export const address: z.ZodType<Network, string> = parsedBy(parseAddress, "an IP address");
export const network: z.ZodType<Network, string> = parsedBy(
  parseNetwork,
  "an IP address or a range such as 198.51.100.0/24",
);
/** Gives milliseconds. */
export const duration = parsedBy(parseDuration, "a duration such as 90s, 15m, 4h or 30d, of up to ten years");

/** Trimmed text that both databases can store: PostgreSQL takes no NUL and no lone surrogate. */
export function text(max: number): z.ZodString {
  return string
    .trim()
    .max(max, `must be at most ${max} characters`)
    .refine((value) => !/[\0\p{Surrogate}]/u.test(value), "holds a character that cannot be stored");
}

export function requiredText(max: number): z.ZodString {
  return text(max).min(1, "is required");
}

export const SLUG = /^[a-z0-9][a-z0-9_-]{0,62}$/;

/** The name of a site, a watch or a role. */
export const slug = string
  .trim()
  .regex(SLUG, "must be 1 to 63 lowercase letters, digits, dashes or underscores");

export const email = string
  .trim()
  .toLowerCase()
  .max(254, "must be at most 254 characters")
  .regex(z.regexes.html5Email, "must be an email address");

/** A number, or the digits that a form, a query string or a flag gives. */
export function integer(min: number, max: number): z.ZodType<number, number | string> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .union([z.number(), z.string().trim().regex(/^\d+$/, error).transform(Number)], { error })
    .pipe(z.number().int(error).min(min, error).max(max, error));
}

/** A boolean, a ticked checkbox or a word such as `true`. */
export const flag = z.union([z.boolean(), z.stringbool()], { error: "must be true or false" });

/** Forms send an empty string for a field left blank, and JSON callers often send null. */
export function optional<Out, In>(
  schema: z.ZodType<Out, In>,
): z.ZodOptional<z.ZodType<Out | undefined, In | null>> {
  return z
    .preprocess((value: In | null) => (value === null || value === "" ? undefined : value), schema.optional())
    .optional();
}

/** Items separated by commas or white space. */
export function list<T>(item: z.ZodType<T, string>): z.ZodType<T[], string> {
  return string.transform((value) => value.split(/[\s,]+/).filter(Boolean)).pipe(z.array(item));
}

/** Refuses a field that it does not know, which would otherwise be a misspelt setting dropped in silence. */
export function closed<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `${quote(issue.keys[0]!)} is not a field here. The fields are ${Object.keys(shape).join(", ")}.`
        : undefined,
  });
}

/** In a change, a field that is left out stays as it is, and one that is there but empty is reset. */
export function requireChanges(changes: object): void {
  if (Object.keys(changes).length === 0) throw new InputError("input", "names nothing to change");
}

/** Parses, or throws an `InputError` that names the first bad field as `label` spells it. */
export function parseInput<T>(schema: z.ZodType<T>, input: unknown, label = (field: string) => field): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const issue = result.error.issues[0]!;
  throw new InputError(label(String(issue.path[0] ?? "input")), issue.message);
}
