import { audit } from "@/lib/audit/record";
import type { Client } from "@/lib/db";
import type { Context } from "@/policies/subject";
import type { Person } from "./people";

export function auditGrant(
  tx: Client,
  context: Context,
  verb: string,
  { id, label }: Pick<Person, "id" | "label">,
  { role, siteId }: { role: string; siteId: string | null },
): Promise<void> {
  const details = { user: label, role };
  return audit(tx, context, { action: `grant.${verb}`, siteId, target: `user:${id}`, details });
}
