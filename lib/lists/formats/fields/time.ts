import { parseDuration } from "@/lib/config/duration";

const ISO =
  /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(?:Z|UTC|GMT|([+-]\d\d)(?::?(\d\d))?(?: [a-z]{3,4})?)?)?$/i;

/**
 * Reads a time that starts with the year, in UTC unless it names an offset, or one in Unix seconds or milliseconds.
 * `01/02/2030` gives null: only its writer knows which is the month.
 */
export function readTime(text: string): Date | null {
  if (/^\d{10}$/.test(text)) return new Date(Number(text) * 1000);
  if (/^\d{13}$/.test(text)) return new Date(Number(text));
  const match = ISO.exec(text);
  if (match === null) return null;

  const [, year, month, day, time = "00:00", seconds = "", zoneHours = "+00", zoneMinutes = "00"] = match;
  // Date would roll 30 February over into March.
  if (Number(day) > new Date(Date.UTC(Number(year), Number(month), 0)).getUTCDate()) return null;
  const date = new Date(`${year}-${month}-${day}T${time}${seconds}${zoneHours}:${zoneMinutes}`);
  return Number.isNaN(date.getTime()) ? null : date;
}

const GO_DURATION = /^(?:\d+(?:\.\d+)?(?:ns|[uµμ]s|ms|[smhdw]) ?)+$/;
const UNIT_MS: Record<string, number> = {
  w: 604_800_000,
  d: 86_400_000,
  h: 3_600_000,
  m: 60_000,
  s: 1000,
  ms: 1,
};
const UNIT_WORD = / ?(?:(w)eeks?|(d)ays?|(h)(?:ou)?rs?|(m)in(?:ute)?s?|(s)ec(?:ond)?s?)\b/g;

/** Reads `4h`, `2 days` or Go's `1.5h` and `3h51m57.36s`, to the whole second and up to ten years. */
export function readDuration(text: string): number | null {
  // On its own, a capital M could be months.
  if (text.length > 60 || /^[\d.]+M$/.test(text)) return null;
  const compact = text.toLowerCase().replace(UNIT_WORD, "$1$2$3$4$5");
  if (!GO_DURATION.test(compact)) return null;
  let ms = 0;
  for (const [, amount, unit] of compact.matchAll(/([\d.]+)([^\d ]+)/g))
    ms += Number(amount) * (UNIT_MS[unit!] ?? 0);
  return ms > 0 ? parseDuration(`${Math.max(1, Math.floor(ms / 1000))}s`) : null;
}

/** Whether a text that nothing names could be when a ban ends: a length of time, or a date yet to come. */
export function mayBeEnd(text: string): boolean {
  if (!/^\d/.test(text)) return false;
  if (readDuration(text) !== null) return true;
  // A day's margin, as a time without a zone may be ahead of ours.
  const tomorrow = new Date(Date.now() + UNIT_MS.d!);
  const [, one, other, year] = /^(\d\d?)[./-](\d\d?)[./-](\d{4})\b/.exec(text) ?? [];
  if (year === undefined) return (readTime(text) ?? 0) > tomorrow;
  const dates = [
    [one, other],
    [other, one],
  ].filter(([month]) => Number(month) <= 12);
  return dates.some(
    ([month, day]) => new Date(Date.UTC(Number(year), Number(month) - 1, Number(day))) > tomorrow,
  );
}
