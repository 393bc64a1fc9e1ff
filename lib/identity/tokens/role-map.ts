import { settings } from "@/lib/config/settings";
import { db } from "@/lib/db";
import type { Warning } from "@/lib/runtime/warnings";

/** Only a warning, since a role of one's own can be created after the start. */
export async function roleMapWarnings(): Promise<Warning[]> {
  const mapped = new Set(settings().oidcRoleMap.map(([, role]) => role));
  if (mapped.size === 0) return [];
  for (const { name } of await db().role.findMany({ select: { name: true } })) mapped.delete(name);
  if (mapped.size === 0) return [];
  return [
    {
      part: "oidc",
      message: `DOORWARD_OIDC_ROLE_MAP names roles that do not exist, and so give nothing: ${[...mapped].join(", ")}.`,
      advice: "Create them on the Roles page, or correct the setting.",
    },
  ];
}
