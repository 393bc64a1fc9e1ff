import { z } from "zod";
import * as field from "@/lib/config/fields";
import { db } from "@/lib/db";
import { InputError } from "@/lib/errors";
import { MINUTE } from "@/lib/runtime/job";
import type { Auth } from "@/policies";
import { sitesInView } from "./sites-in-view";
import { minuteOf, type Span, startOfStep, type Step, STEPS } from "./steps";
import { seriesOf, sumsBy, totalOf, type Totals } from "./sums";

const MOST_STEPS = 1500;
const MOST_ROWS = 50_000;
/** The finest step that gives no more than this is the default. */
const USUAL_STEPS = 200;
const NAMES = ["minute", "hour", "day"] as const;

const WHEN = "must be a date such as 2026-01-31, or a time with its zone such as 2026-01-31T12:00:00Z";
const when = field.optional(z.union([z.iso.date(WHEN), z.iso.datetime({ offset: true, error: WHEN })], WHEN));

export const statsInput = z.object({
  site: field.optional(field.slug),
  from: when,
  to: when,
  step: field.optional(z.enum(NAMES, "must be minute, hour or day")),
});

export interface Stats {
  /** Widened to whole steps. `to` is the first moment that is left out. */
  from: string;
  to: string;
  step: Step;
  totals: Totals;
  /** Every step, over all sites and watches. */
  series: (Totals & { at: string })[];
  /** The same by site and watch, without the rows that would be all zero. */
  data: (Totals & { at: string; site: string; watch: string | null })[];
}

function spanOf(input: z.output<typeof statsInput>): Span {
  const now = minuteOf(Date.now());
  // As in the list of reports, a date is the last day that is included.
  const lastDay = input.to?.includes("T") === false ? STEPS.day.length : 0;
  const to = input.to === undefined ? now + 1 : Date.parse(input.to) / MINUTE + lastDay;
  const from = input.from === undefined ? to - STEPS.day.length : Date.parse(input.from) / MINUTE;
  if (from >= to)
    throw new InputError("from", input.to ? "must be before `to`" : "must not be in the future");

  const isKept = (name: Step): boolean => from >= now - STEPS[name].kept;
  const step =
    input.step ??
    NAMES.find((name) => isKept(name) && to - from <= USUAL_STEPS * STEPS[name].length) ??
    "day";
  const { length, kept } = STEPS[step];
  if (!isKept(step)) {
    const long = step === "minute" ? `${kept / 60} hours` : `${kept / STEPS.day.length} days`;
    throw new InputError("from", `is too long ago: counts by the ${step} are kept for ${long}`);
  }
  const span = { step, from: startOfStep(from, length), to: Math.ceil(to / length) * length };
  if (span.to - span.from > MOST_STEPS * length)
    throw new InputError("to", `must be at most ${MOST_STEPS} ${step}s after \`from\``);
  return span;
}

/** Requests, refusals, attempts and reports over time, on one site or on all of the caller's. */
export async function readStats(auth: Auth, input: z.output<typeof statsInput>): Promise<Stats> {
  const sites = await sitesInView(auth, { siteId: input.site });
  const span = spanOf(input);
  const { length } = STEPS[span.step];
  const where = { ...sites, step: length, start: { gte: span.from, lt: span.to } };
  if ((await db().trafficSum.count({ where, take: MOST_ROWS + 1 })) > MOST_ROWS)
    throw new InputError(
      "from",
      `gives over ${MOST_ROWS} rows: ask for less time, a longer step or one site`,
    );

  const sums = await sumsBy(["start", "siteId", "watch"], sites, span);
  const timeOf = (minute: number): string => new Date(minute * MINUTE).toISOString();
  return {
    from: timeOf(span.from),
    to: timeOf(span.to),
    step: span.step,
    totals: totalOf(sums),
    series: seriesOf(sums, span, length).map(({ start, ...totals }) => ({ at: timeOf(start), ...totals })),
    data: sums
      .sort((a, b) => a.start - b.start || (`${a.siteId} ${a.watch}` < `${b.siteId} ${b.watch}` ? -1 : 1))
      .map((sum) => ({
        at: timeOf(sum.start),
        site: sum.siteId,
        watch: sum.watch || null,
        ...totalOf([sum]),
      })),
  };
}
