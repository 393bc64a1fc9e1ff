import { settings } from "@/lib/config/settings";
import { currentWarnings } from "@/lib/runtime/warnings";
import { feedSlot } from "@/lib/db";
import { type StandingWarning, standingWarnings } from "@/lib/db/warning-board";
import { probeWrites } from "@/lib/db/write-probe";
import { withDeadline } from "@/lib/errors/deadline";
import type { Auth } from "@/policies";
import { probeStore } from "./attempts/store-health";

/** The parts without which this instance cannot do all of its job. Their messages name no host or secret. */
export const VITAL_PARTS = ["database", "attempts", "blocklist", "storage", "damage", "dashboard"];

export interface Health {
  status: "ok" | "degraded";
  problems: { part: string; message: string }[];
}

export async function checkHealth(): Promise<Health> {
  // A long write of someone else's is no fault. The probe goes on waiting, and warns if it never gets its turn.
  const writes = withDeadline(probeWrites(), settings().deadline, "The database").catch(() => undefined);
  await Promise.all([feedSlot.get().catchUp(), probeStore(), writes]);
  const problems = currentWarnings()
    .filter(({ part }) => VITAL_PARTS.includes(part))
    .map(({ part, message }) => ({ part, message }));
  return { status: problems.length === 0 ? "ok" : "degraded", problems };
}

export type ShownWarning = StandingWarning & { vital: boolean };

/** All that an operator should know of, the gravest first, for the top of the dashboard. */
export async function listWarnings(auth: Auth): Promise<ShownWarning[]> {
  if (!auth.can("system.read")) return [];
  return (await standingWarnings())
    .map((warning) => ({ ...warning, vital: VITAL_PARTS.includes(warning.part) }))
    .sort((a, b) => Number(b.vital) - Number(a.vital));
}
