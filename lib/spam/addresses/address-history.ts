import { type Network, overlaps, parseNetwork } from "@/lib/address";
import { maskedOf } from "@/lib/audit/mask";
import { type AuditEvent, db } from "@/lib/db";
import type { Auth } from "@/policies";
import { type AppealEntry, appealsFrom } from "../appeals/list-appeals";
import type { AddressLookup } from "./look-up-address";
import { visitorOf } from "./visitor";

const EVENTS = 20;
const LOOKED_AT = 200;
const TARGETS = 200;

/** What the address's page shows beside the lookup. Each list is empty for someone who may not read it. */
export async function addressHistory(
  auth: Auth,
  target: Network,
  { sites }: AddressLookup,
): Promise<{ appeals: AppealEntry[]; events: AuditEvent[] }> {
  const targets = sites.flatMap(({ reports, allowRules }) => [
    ...reports.map(({ id }) => `spamReport:${id}`),
    ...allowRules.map(({ id }) => `allowRule:${id}`),
  ]);
  const events = await db().auditEvent.findMany({
    where: { AND: [auth.scope("auditEvent.show")], target: { in: targets.slice(0, TARGETS) } },
    orderBy: { id: "desc" },
    take: LOOKED_AT,
  });
  const range = visitorOf(target) ?? target;
  return {
    appeals: await appealsFrom(auth, range),
    // Masked first, so that which events are left tells no more than they do.
    events: events
      .map((event) => (auth.can("auditEvent.readAddress", event) ? event : maskedOf(event)))
      .filter((event) => !isOfNeighbour(event, range))
      .slice(0, EVENTS),
  };
}

/** A wide report also has the appeals and passes of its other visitors. */
function isOfNeighbour({ details }: AuditEvent, range: Network): boolean {
  const named = parseNetwork((details as { range?: string } | null)?.range ?? "");
  return named !== null && !overlaps(named, range);
}
