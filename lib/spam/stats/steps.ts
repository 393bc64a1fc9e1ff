import { MINUTE } from "@/lib/runtime/job";

const HOUR = 60;
const DAY = 24 * HOUR;

/** Each count is added to a row of each step. All in minutes: how long a step is, and how long its rows are kept. */
export const STEPS = {
  minute: { length: 1, kept: 25 * HOUR, topsKept: 2 * HOUR },
  hour: { length: HOUR, kept: 35 * DAY, topsKept: 8 * DAY },
  day: { length: DAY, kept: 400 * DAY, topsKept: 31 * DAY },
};

export type Step = keyof typeof STEPS;

/** In minutes since 1970. `to` is the first that is left out. */
export interface Span {
  step: Step;
  from: number;
  to: number;
}

export const minuteOf = (time: number): number => Math.floor(time / MINUTE);

/** Steps begin on whole hours and days of UTC. */
export const startOfStep = (minute: number, length: number): number => Math.floor(minute / length) * length;
