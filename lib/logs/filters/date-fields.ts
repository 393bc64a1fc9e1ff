import { epochTime, monthNamed, offsetOf, timeOf } from "../time";
import { FilterError } from "./filter-error";

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const DAYS = "monday tuesday wednesday thursday friday saturday sunday".split(" ");
const short = (names: string[]): string => names.map((name) => name.slice(0, 3)).join("|");
const OFFSET = String.raw`[+-][01]\d(?::?\d\d)?`;
const ZONE = "[A-Z](?:[A-Z]{2,4})?";

/** strptime's fields. Those with `Ex` are fail2ban's stricter ones. */
const FIELDS: Record<string, string> = {
  Y: String.raw`(?P<Y>\d{4})`,
  ExY: String.raw`(?P<Y>20\d\d)`,
  y: String.raw`(?P<y>\d\d)`,
  m: "(?P<m>1[0-2]|0?[1-9])",
  Exm: "(?P<m>1[0-2]|0[1-9])",
  b: `(?P<b>(?i:${short(MONTHS)}))`,
  B: `(?P<b>(?i:${MONTHS.join("|")}))`,
  a: `(?i:${short(DAYS)})`,
  A: `(?i:${DAYS.join("|")})`,
  d: String.raw`(?P<d>3[01]|[12]\d|[0 ]?[1-9])`,
  Exd: String.raw`(?P<d>3[01]|[12]\d|0[1-9])`,
  H: String.raw`(?P<H>2[0-3]|[01]?\d)`,
  ExH: String.raw`(?P<H>2[0-3]|[01]\d)`,
  k: String.raw` ?(?P<H>[0-2]?\d)`,
  I: "(?P<I>1[0-2]|0?[1-9])",
  l: String.raw` ?(?P<I>1?\d)`,
  p: "(?P<p>(?i:am|pm))",
  M: String.raw`(?P<M>[0-5]?\d)`,
  ExM: String.raw`(?P<M>[0-5]\d)`,
  S: String.raw`(?P<S>6[01]|[0-5]?\d)`,
  ExS: String.raw`(?P<S>6[01]|[0-5]\d)`,
  f: String.raw`(?P<f>\d{1,6})`,
  z: `(?P<z>Z|UTC|GMT|${OFFSET})`,
  Exz: `(?P<z>(?:${ZONE})?${OFFSET}|${ZONE})`,
  Z: "(?P<Z>Z|[A-Z]{3,5})",
  ExZ: `(?P<Z>${ZONE})`,
  "%": "%",
};

export function expandDateFields(pattern: string): string {
  return pattern.replace(/%(Ex)?([a-zA-Z%])/g, (all, strict: string | undefined, letter: string) => {
    const field = FIELDS[(strict ?? "") + letter] ?? FIELDS[letter];
    if (field === undefined) throw new FilterError(`Its datepattern has ${all}, which is not supported.`);
    return field;
  });
}

/** The time that a date's groups give. A zone's name, such as CST, can mean several, so it is taken as this machine's. */
export function timeOfFields(field: (name: string) => string | undefined): number | null {
  const [epoch, tai, name, year, shortYear] = ["epoch", "tai", "b", "Y", "y"].map(field);
  if (epoch !== undefined) return epochTime(Number(epoch));
  if (tai !== undefined) return epochTime(parseInt(tai, 16));
  const number = (group: string, otherwise = 0): number => Number(field(group) ?? otherwise);
  const offset = offsetOf((field("z") ?? field("Z") ?? "").replace(/^(?:UTC|GMT)(?=.)/, ""));
  const isDated = field("d") !== undefined;
  if (!isDated && field("H") === undefined && field("I") === undefined) return null;

  const today = new Date();
  const time = timeOf({
    year: year
      ? Number(year)
      : shortYear
        ? 2000 + Number(shortYear)
        : isDated
          ? undefined
          : today.getFullYear(),
    month: name ? monthNamed(name) : number("m", today.getMonth() + 1),
    day: number("d", today.getDate()),
    hour: number("H", (number("I") % 12) + (field("p")?.toLowerCase() === "pm" ? 12 : 0)),
    minute: number("M"),
    second: number("S") + Number(`0.${field("f") ?? 0}`),
    offset: Number.isNaN(offset) ? undefined : offset,
  });
  return time !== null && !isDated && time > today.getTime() ? time - 86_400_000 : time;
}
