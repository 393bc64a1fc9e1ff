import { log } from "./log";
import { slot } from "./slot";

/** What is wrong on this instance right now, by part. Health and the dashboard show it. */
const warningsSlot = slot<Map<string, string>>("warnings");
if (!warningsSlot.peek()) warningsSlot.set(new Map());
const warnings = warningsSlot.get();

/** Logs only the first failure of a run, so that an outage under load does not flood the log. */
export function raiseWarning(part: string, message: string, error?: unknown): void {
  if (!warnings.has(part)) log().warn({ part, err: error }, message);
  warnings.set(part, message);
}

export function clearWarning(part: string): void {
  if (warnings.size > 0 && warnings.delete(part)) log().info({ part }, "Recovered");
}

export function hasWarning(part: string): boolean {
  return warnings.has(part);
}

export function currentWarnings(): { part: string; message: string }[] {
  return [...warnings].map(([part, message]) => ({ part, message }));
}
