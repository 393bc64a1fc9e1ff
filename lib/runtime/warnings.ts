import { log } from "./log";
import { slot } from "./slot";

export interface Warning {
  /** Names the warning, here and in the metrics. A part has one at a time. */
  part: string;
  /** What is wrong. */
  message: string;
  /** What to do about it. */
  advice: string;
}

/** What is wrong on this instance right now. */
const warningsSlot = slot<Map<string, Warning>>("warnings");
if (!warningsSlot.peek()) warningsSlot.set(new Map());
const warnings = warningsSlot.get();

/** Logs only the first failure of a run, so that an outage under load does not flood the log. */
export function raiseWarning(warning: Warning, error?: unknown): void {
  const { part, message, advice } = warning;
  if (!warnings.has(part)) log().warn({ part, advice, err: error }, message);
  warnings.set(part, warning);
}

export function clearWarning(part: string): void {
  if (warnings.size > 0 && warnings.delete(part)) log().info({ part }, "Recovered");
}

export function hasWarning(part: string): boolean {
  return warnings.has(part);
}

export function currentWarnings(): Warning[] {
  return [...warnings.values()];
}
