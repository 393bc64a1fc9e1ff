import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { announce, transaction } from "@/lib/db";
import { actorOf, type Auth } from "@/policies";
import { roleToGive } from "../roles/held-roles";
import { digest, newSecret } from "../secrets";
import { KEY_PREFIX } from "./keyring";

export const createKeyInput = z.object({
  name: field.requiredText(100),
  role: field.slug,
  site: field.optional(field.slug),
  expiresIn: field.optional(field.duration),
});

/** Gives the key itself, which is stored nowhere. */
export function createKey(
  auth: Auth,
  { name, role, site, expiresIn }: z.output<typeof createKeyInput>,
): Promise<string> {
  const siteId = site ?? null;
  const key = KEY_PREFIX + newSecret();
  return transaction(async (tx) => {
    await auth.authorize("apiKey.manage", { siteId });
    await auth.authorize("apiKey.create", await roleToGive(tx, role, siteId));
    const { id } = await tx.apiKey.create({
      data: {
        name,
        prefix: key.slice(0, KEY_PREFIX.length + 6),
        hash: digest(key),
        roleName: role,
        siteId,
        createdBy: actorOf(auth),
        expiresAt: expiresIn ? new Date(Date.now() + expiresIn) : null,
      },
    });
    await audit(tx, auth.context, {
      action: "apiKey.create",
      siteId,
      target: `apiKey:${id}`,
      details: { name, role },
    });
    await announce(tx, "access");
    return key;
  });
}
