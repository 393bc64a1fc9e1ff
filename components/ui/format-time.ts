const DAY = { year: "numeric", month: "short", day: "numeric" } as const;
const CLOCK = { hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" } as const;

const FORMATS = {
  full: new Intl.DateTimeFormat(undefined, { ...DAY, ...CLOCK, timeZoneName: "short" }),
  day: new Intl.DateTimeFormat(undefined, { ...DAY, ...CLOCK }),
  clock: new Intl.DateTimeFormat(undefined, CLOCK),
};

export type TimeFormat = keyof typeof FORMATS;

/** In the reader's own zone and manner, so only for the browser. */
export function formatLocal(time: Date, format: TimeFormat): string {
  return FORMATS[format].format(time);
}

/** As logs have it: `2026-01-31 09:30:00 UTC`. */
export function formatUtc(time: Date, format: TimeFormat = "full"): string {
  const [day, clock] = time.toISOString().slice(0, -5).split("T");
  return format === "clock" ? `${clock} UTC` : `${day} ${clock} UTC`;
}
