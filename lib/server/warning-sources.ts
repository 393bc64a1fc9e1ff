import { enforcerWarnings } from "@/lib/enforce/enforcers/enforcers";
import { takenRoleWarnings } from "@/lib/identity/roles/install-roles";
import { roleMapWarnings } from "@/lib/identity/tokens/role-map";
import { listWarnings } from "@/lib/lists/subscriptions/find-lists";
import { webhookWarnings } from "@/lib/notify/webhooks/find-webhooks";
import { clearWarning, raiseWarning, type WarningSource } from "@/lib/runtime/warnings";
import { atlasWarnings } from "@/lib/spam/places/locate-reports";
import { nat64Warnings } from "@/lib/spam/reports/nat64-warnings";
import { followerWarnings } from "@/lib/spam/followers/followers";

/** Warnings that follow from what the database holds. A server asks each every few seconds, and `doctor` once. */
const SOURCES: WarningSource[] = [
  listWarnings,
  webhookWarnings,
  atlasWarnings,
  followerWarnings,
  enforcerWarnings,
  takenRoleWarnings,
  nat64Warnings,
  roleMapWarnings,
];

const raised = new Map<WarningSource, string[]>();

/** A source that fails keeps its warnings as they were, and does not hold up the others. */
export async function deriveWarnings(sources = SOURCES): Promise<void> {
  const asked = sources.map(async (source) => {
    const found = await source();
    const parts = found.map(({ part }) => part);
    for (const part of raised.get(source) ?? []) if (!parts.includes(part)) clearWarning(part);
    for (const warning of found) raiseWarning(warning);
    raised.set(source, parts);
  });
  await Promise.allSettled(asked);
  await Promise.all(asked);
}
