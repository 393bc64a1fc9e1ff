import { parseDuration } from "@/lib/config/duration";

const ISO =
  /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(?:Z|UTC|GMT|([+-]\d\d)(?::?(\d\d))?)?)?$/i;

/**
 * Reads a time that starts with the year, in UTC unless it names an offset, or one in Unix seconds.
 * `01/02/2030` gives null: only its writer knows which is the month.
 */
export function readTime(text: string): Date | null {
  if (/^\d{10}$/.test(text)) return new Date(Number(text) * 1000);
  const match = ISO.exec(text);
  if (match === null) return null;

  const [, year, month, day, time = "00:00", seconds = "", zoneHours = "+00", zoneMinutes = "00"] = match;
  // Date would roll 30 February over into March.
  if (Number(day) > new Date(Date.UTC(Number(year), Number(month), 0)).getUTCDate()) return null;
  const date = new Date(`${year}-${month}-${day}T${time}${seconds}${zoneHours}:${zoneMinutes}`);
  return Number.isNaN(date.getTime()) ? null : date;
}

/** Reads a duration in either case, and with the fraction of a second that CrowdSec prints. */
export function readDuration(text: string): number | null {
  // On its own, a capital M could be months.
  if (/^\d+M$/.test(text)) return null;
  return parseDuration(text.toLowerCase().replace(/(?<=\d)\.\d+s$/, "s"));
}
