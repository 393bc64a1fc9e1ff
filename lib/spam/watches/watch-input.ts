// What says which attempts a watch counts, and how many. Replay takes the same.
import { z } from "zod";
import * as field from "@/lib/config/fields";
import { MOST_SINGLE_ROWS } from "@/lib/db/attempts";
import { InputError } from "@/lib/errors";
import {
  type Distinct,
  DISTINCT_FIELDS,
  GATE,
  PRESET_NAMES,
  PRESETS,
  type Selector,
  SSH,
} from "@/lib/events";

export const watchLimit = field.integer(0, 1_000_000_000);

export const EVENT_KIND = /^\w[\w.:-]{0,62}$/;
export const eventKind = field.requiredText(63).regex(EVENT_KIND, "must be letters, digits, dots or dashes");

/** A list as JSON and a repeated flag give it, or as a form's text with `separator` between the values. */
function values(item: z.ZodType<string>, separator: RegExp): z.ZodOptional<z.ZodType<string[] | undefined>> {
  const split = (given: unknown): unknown[] =>
    [given]
      .flat()
      .flatMap((one) =>
        typeof one === "string" ? one.split(separator).filter((part) => part.trim()) : [one],
      );
  return field.optional(z.preprocess(split, z.array(item).max(200, "takes at most 200 values")));
}

const glob = field.requiredText(500);

/** A glob that no path could match is a mistake, and would leave the watch counting nothing. */
const pathGlob = glob
  .regex(/^[/*]/, "must start with / or *")
  .refine(
    (text) => !/[?#;]/.test(text),
    "cannot hold ?, # or ;: a path is matched without its query and parameters",
  )
  .refine(
    (text) => !/\/\.\.?(\/|$)/.test(text),
    "cannot hold . or .. segments: a path is matched with them resolved",
  )
  .transform((text) => text.replace(/\/+/g, "/").replace(/(?<=.)\/$/, ""));

const WORDS = /[\s,]+/;
const LINES = /[\r\n]+/;

export const countingInput = z.object({
  preset: field.optional(z.enum(PRESET_NAMES, `must be one of ${PRESET_NAMES.join(", ")}`)),
  limit: field.optional(watchLimit),
  window: field.optional(field.duration),
  on: values(eventKind, WORDS),
  method: values(
    field
      .text(16)
      .toUpperCase()
      .regex(/^[A-Z_-]+$/, "must be a method such as POST"),
    WORDS,
  ),
  path: values(pathGlob, LINES),
  exceptPath: values(pathGlob, LINES),
  status: values(
    z.coerce
      .string()
      .toLowerCase()
      .regex(/^[1-9](\d\d|xx)$/, "must read like 404 or 4xx"),
    WORDS,
  ),
  agent: values(glob, LINES),
  host: values(glob, WORDS),
  distinct: field.optional(z.enum(DISTINCT_FIELDS, "must be path or user")),
  spareCrawlers: field.optional(field.flag),
});

export interface Counting {
  limit: number;
  windowMs: number;
  selector: Selector | null;
  distinct: Distinct | null;
  spareCrawlers: boolean;
}

const SELECTORS = ["method", "path", "exceptPath", "status", "agent", "host"] as const;

/** The preset's settings with what is given on top. `kinds` stands in for a missing `on`. */
export function countingOf(given: z.output<typeof countingInput>, kinds?: string[]): Counting {
  const preset = given.preset && countingInput.parse(PRESETS[given.preset]);
  const of = <Key extends keyof typeof given>(key: Key): (typeof given)[Key] => given[key] ?? preset?.[key];
  const [limit, windowMs, distinct = null] = [of("limit"), of("window"), of("distinct")];
  if (limit === undefined) throw new InputError("limit", "is required, unless a preset gives it");
  if (windowMs === undefined) throw new InputError("window", "is required, unless a preset gives it");
  if (distinct && limit > MOST_SINGLE_ROWS)
    throw new InputError("limit", `must be at most ${MOST_SINGLE_ROWS} when each ${distinct} counts once`);

  const named = SELECTORS.filter((key) => of(key)?.length);
  const on = of("on")?.length ? of("on") : kinds;
  if (!on && named[0])
    throw new InputError(named[0], "picks among events, so it needs a kind of event to count on");
  const selector = on ? { on, ...Object.fromEntries(named.map((key) => [key, of(key)])) } : null;
  if (selector) requireMatchable(selector, distinct);
  return { limit, windowMs, selector, distinct, spareCrawlers: of("spareCrawlers") ?? false };
}

function requireMatchable(selector: Selector, distinct: Distinct | null): void {
  const only = (kind: string): boolean => selector.on.every((one) => one === kind);
  if (only(GATE) && selector.status)
    throw new InputError(
      "status",
      "can never match: the gate is asked before the site answers. Count on access-log",
    );
  if (only(GATE) && distinct === "user")
    throw new InputError("distinct", "can never count: the gate knows no user");
  const web = distinct === "path" ? "distinct" : SELECTORS.find((key) => selector[key]);
  if (only(SSH) && web) throw new InputError(web, "can never match: an ssh event has only a user and a line");
}
