const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** Each unit, its length, and the count from which the next unit reads better. */
const units = [
  ["minute", MINUTE, 60],
  ["hour", HOUR, 24],
  ["day", DAY, 45],
  ["month", 30.44 * DAY, 12],
] as const;

/** A browser's clock may run a little behind the server's; what just happened must not read as future. */
const CLOCK_SKEW = 5_000;

const formatter = new Intl.RelativeTimeFormat("en");

export function formatRelative(time: number, now: number): string {
  const distance = Math.abs(time - now);
  if (distance < MINUTE) return time - now > CLOCK_SKEW ? "in under a minute" : "just now";

  const sign = Math.sign(time - now);
  for (const [unit, length, limit] of units) {
    const count = Math.round(distance / length);
    if (count < limit) return formatter.format(sign * count, unit);
  }
  return formatter.format(sign * Math.round(distance / (365.25 * DAY)), "year");
}
