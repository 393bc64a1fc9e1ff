import { currentWarnings } from "@/lib/runtime/warnings";
import { feedSlot } from "@/lib/db";
import type { Auth } from "@/policies";
import { probeStore } from "./attempts/store-health";
import { untrustedProxyWarning } from "./untrusted-proxy";

/** The parts without which this instance cannot do all of its job. Their messages name no host or secret. */
export const VITAL_PARTS = ["database", "attempts", "blocklist"];

export interface Health {
  status: "ok" | "degraded";
  problems: { part: string; message: string }[];
}

export async function checkHealth(): Promise<Health> {
  await Promise.all([feedSlot.get().catchUp(), probeStore()]);
  const problems = currentWarnings()
    .filter(({ part }) => VITAL_PARTS.includes(part))
    .map(({ part, message }) => ({ part, message }));
  return { status: problems.length === 0 ? "ok" : "degraded", problems };
}

/** All that an operator should know of, for the top of the dashboard. */
export async function listWarnings(auth: Auth): Promise<string[]> {
  if (!auth.can("system.read")) return [];
  const proxy = await untrustedProxyWarning();
  return [
    ...currentWarnings().map(({ message, advice }) => `${message} ${advice}`),
    ...(proxy ? [proxy] : []),
  ];
}
