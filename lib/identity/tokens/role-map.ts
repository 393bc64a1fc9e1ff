import { settings } from "@/lib/config/settings";
import { db } from "@/lib/db";

/** Only a warning, since a role of one's own can be created after the start. */
export async function roleMapWarning(): Promise<string | null> {
  const mapped = new Set(settings().oidcRoleMap.map(([, role]) => role));
  if (mapped.size === 0) return null;
  for (const { name } of await db().role.findMany({ select: { name: true } })) mapped.delete(name);
  if (mapped.size === 0) return null;
  return `DOORWARD_OIDC_ROLE_MAP names roles that do not exist, and so give nothing: ${[...mapped].join(", ")}.`;
}
