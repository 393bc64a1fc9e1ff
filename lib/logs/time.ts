import { MINUTE } from "@/lib/runtime/job";

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const DAY = 86_400_000;
const LAST_TIME = Date.UTC(9999, 11, 31);

export interface Clock {
  /** Without one, the latest year that does not put the time more than a day ahead. */
  year: number | undefined;
  /** From 1. */
  month: number;
  day: number;
  hour: number;
  minute: number;
  /** With its fraction. */
  second: number;
  /** Minutes east of UTC. Without it, this machine's zone. */
  offset: number | undefined;
}

/** From 1, or 0 for what is no month. */
export function monthNamed(name: string): number {
  return MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1;
}

/** Of `Z`, `+01`, `+0100` or `+01:00`, in minutes. NaN if no zone has it. */
export function offsetOf(zone: string): number {
  if (/^(?:Z|UTC|GMT)$/i.test(zone)) return 0;
  const [, sign, hours, minutes = 0] = /^([+-])(0\d|1[0-4]):?([0-5]\d)?$/.exec(zone) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

/** Milliseconds since 1970, or null if there is no such time. */
export function timeOf(clock: Clock): number | null {
  const { year, month, day, hour, minute, second, offset } = clock;
  if (year === undefined) {
    const latest = Date.now() + DAY;
    const thisYear = new Date(latest).getFullYear();
    // 29 February can be eight years back.
    for (let back = 0; back <= 8; back++) {
      const time = timeOf({ ...clock, year: thisYear - back });
      if (time !== null && time <= latest) return time;
    }
    return null;
  }
  // Second 60 is a leap second.
  if (year < 1970 || month < 1 || month > 12 || day < 1 || hour > 23 || minute > 59 || second >= 61)
    return null;
  if (day > 28 && Date.UTC(year, month - 1, day) >= Date.UTC(year, month)) return null;
  const start =
    offset === undefined
      ? new Date(year, month - 1, day, hour, minute).getTime()
      : Date.UTC(year, month - 1, day, hour, minute - offset);
  return possible(start + Math.round(second * 1000));
}

function possible(time: number): number | null {
  return time >= 0 && time <= LAST_TIME ? time : null;
}

/** Neighbouring lines mostly have the same time. */
function rememberingLast<Given, Result>(work: (given: Given) => Result): (given: Given) => Result {
  let last: Given | undefined;
  let result: Result;
  return (given) => (given === last ? result : (result = work((last = given))));
}

const zoneOffset = rememberingLast(offsetOf);
const isoMinute = rememberingLast((minute: number) => new Date(minute * MINUTE).toISOString().slice(0, 17));

/** As `toISOString` writes it, which is too slow to call for each line. */
export const isoText = rememberingLast((time: number) => {
  const digits = String(100_000 + (time % MINUTE));
  return [isoMinute(Math.floor(time / MINUTE)), digits.slice(1, 3), ".", digits.slice(3), "Z"].join("");
});

const COMMON = /^(\d\d?)\/([a-z]{3})\/(\d{4}):(\d\d):(\d\d):(\d\d(?:\.\d{1,9})?)\s+(\S+)$/i;
const ISO = /^(\d{4})[-/](\d\d)[-/](\d\d)[T ](\d\d):(\d\d):(\d\d(?:[.,]\d{1,9})?) ?(Z|[+-][\d:]{2,5})?$/i;
const SYSLOG = /^([a-z]{3}) +(\d\d?) (\d\d):(\d\d):(\d\d(?:\.\d{1,9})?)$/i;

/** The hour, minute, second and zone are the parts from `at` on. */
function timeFrom(
  year: number | undefined,
  month: number,
  day: number,
  parts: string[],
  at: number,
): number | null {
  const zone = parts[at + 3];
  return timeOf({
    year,
    month,
    day,
    hour: Number(parts[at]),
    minute: Number(parts[at + 1]),
    second: Number(parts[at + 2]!.replace(",", ".")),
    offset: zone === undefined ? undefined : zoneOffset(zone),
  });
}

/** `31/Jan/2030:12:00:00 +0000` */
export const commonTime = rememberingLast((text: string) => {
  const parts = COMMON.exec(text);
  return parts && timeFrom(Number(parts[3]), monthNamed(parts[2]!), Number(parts[1]), parts, 4);
});

/** `2030-01-31T12:00:00Z` and its looser spellings */
export const isoTime = rememberingLast((text: string) => {
  const parts = ISO.exec(text);
  return parts && timeFrom(Number(parts[1]), Number(parts[2]), Number(parts[3]), parts, 4);
});

/** `Jan 31 12:00:00` */
export const syslogTime = rememberingLast((text: string) => {
  const parts = SYSLOG.exec(text);
  return parts && timeFrom(undefined, monthNamed(parts[1]!), Number(parts[2]), parts, 3);
});

/** Seconds since 1970, or their thousandths, millionths or billionths: the size tells which. */
export function epochTime(count: number): number | null {
  let time = count * 1000;
  for (let step = 0; step < 3 && time >= 1e14; step++) time /= 1000;
  return possible(Math.round(time));
}

/** A time in a field whose spelling is up to the operator. */
export function anyTime(value: unknown): number | null {
  if (typeof value === "number") return epochTime(value);
  if (typeof value !== "string") return null;
  if (/^\d{9,19}(?:\.\d+)?$/.test(value)) return epochTime(Number(value));
  return isoTime(value) ?? commonTime(value.replace(/^\[|\]$/g, ""));
}
