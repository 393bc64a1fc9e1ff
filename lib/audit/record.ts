import type { Client, Prisma } from "@/lib/db";
import { insertRows } from "@/lib/db/bulk";
import type { Context } from "@/policies/subject";

export interface AuditEntry {
  /** The resource and the verb, such as `spamReport.clear`. */
  action: string;
  siteId?: string | null;
  /** The resource and its id, such as `spamReport:12`. */
  target?: string;
  /** Never a secret, and a report's `maskedIp` in place of its address. */
  details?: Prisma.InputJsonObject;
  outcome?: "done" | "refused";
}

/** Takes the transaction of the change, so that neither is kept without the other. */
export async function audit(
  tx: Client,
  { subject, origin }: Context,
  ...entries: AuditEntry[]
): Promise<void> {
  const actor = { actorId: subject?.id ?? null, actor: subject?.label ?? "anonymous" };
  const shared = { ...actor, ip: origin.ip, requestId: origin.requestId, createdAt: new Date() };
  const rows = entries.map(({ action, siteId, target, details, outcome = "done" }) => ({
    action,
    siteId,
    target,
    details,
    outcome,
    ...shared,
  }));
  await insertRows(tx, "AuditEvent", rows);
}
