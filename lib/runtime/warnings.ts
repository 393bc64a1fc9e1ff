// What is wrong in this process. `lib/db/warning-board.ts` joins every process's into the one list that people see.
//
//   raiseWarning({ part: "mail", message, advice });                    stands until clearWarning("mail")
//   raiseWarning({ part: "proxies", message, advice, lapsesMs: HOUR }); about something seen lately
//   a WarningSource in lib/server/warning-sources.ts                    about what the database holds
import { log } from "./log";
import { slot } from "./slot";

export interface Warning {
  /** Names the warning, here and in the metrics. A part has one at a time. */
  part: string;
  /** What is wrong. */
  message: string;
  /** What to do about it. */
  advice: string;
  /** It ends by itself once it has not been raised for this long. */
  lapsesMs?: number;
}

/** Gives what is wrong now, each under a part of its own. What it leaves out the next time is cleared. */
export type WarningSource = () => Promise<Warning[]>;

export type RaisedWarning = Omit<Warning, "lapsesMs"> & { since: number };

const warningsSlot = slot<Map<string, { warning: Warning; since: number; until: number }>>("warnings");
if (!warningsSlot.peek()) warningsSlot.set(new Map());
const warnings = warningsSlot.get();

/** Logs only the first failure of a run, so that an outage under load does not flood the log. */
export function raiseWarning(warning: Warning, error?: unknown): void {
  const { part, message, advice, lapsesMs = Infinity } = warning;
  const now = Date.now();
  if (!hasWarning(part)) log().warn({ part, advice, err: error }, message);
  warnings.set(part, { warning, since: warnings.get(part)?.since ?? now, until: now + lapsesMs });
}

export function clearWarning(part: string): void {
  if (warnings.size > 0 && warnings.delete(part)) log().info({ part }, "Recovered");
}

export function hasWarning(part: string): boolean {
  const raised = warnings.get(part);
  if (raised && raised.until <= Date.now()) warnings.delete(part);
  return warnings.has(part);
}

export function currentWarnings(): RaisedWarning[] {
  return [...warnings.values()]
    .filter(({ warning }) => hasWarning(warning.part))
    .map(({ warning: { part, message, advice }, since }) => ({ part, message, advice, since }));
}
