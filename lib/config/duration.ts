const UNIT_MS = { w: 604_800_000, d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000 } as const;
const LONGEST_MS = 3650 * UNIT_MS.d;

/** Milliseconds in `90s`, `15m`, `1h30m` or `30d`; null for anything else, for zero and past ten years. */
export function parseDuration(text: string): number | null {
  const compact = text.trim();
  if (!/^(\d+[wdhms] ?)+$/.test(compact)) return null;
  let ms = 0;
  for (const [, amount, unit] of compact.matchAll(/(\d+)([wdhms])/g)) {
    ms += Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS];
  }
  return ms > 0 && ms <= LONGEST_MS ? ms : null;
}

/** The shortest text that `parseDuration` reads back, such as `1h30m`. */
export function formatDuration(ms: number): string {
  let rest = ms;
  let text = "";
  for (const unit of ["d", "h", "m", "s"] as const) {
    const amount = Math.floor(rest / UNIT_MS[unit]);
    if (amount > 0) text += `${amount}${unit}`;
    rest -= amount * UNIT_MS[unit];
  }
  return text || "0s";
}
