import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { announce, type ApiKey, type Client, db, transaction } from "@/lib/db";
import { InputError, NotFoundError } from "@/lib/errors";
import type { Auth } from "@/policies";

export interface KeySummary extends Omit<ApiKey, "hash"> {
  status: "active" | "expired" | "revoked";
}

function summaryOf({ hash, ...key }: ApiKey): KeySummary {
  const expired = key.expiresAt !== null && key.expiresAt.getTime() <= Date.now();
  return { ...key, status: key.revokedAt ? "revoked" : expired ? "expired" : "active" };
}

/** Those that work first, then the newest. */
export async function listKeys(auth: Auth): Promise<KeySummary[]> {
  await auth.authorize("apiKey.list");
  const keys = await db().apiKey.findMany({ where: auth.scope("apiKey.manage"), orderBy: { id: "desc" } });
  return keys
    .map(summaryOf)
    .toSorted((a, b) => Number(b.status === "active") - Number(a.status === "active"));
}

export const byKeyId = z.object({ id: field.requiredText(100) });

/** By its id, or by the first characters that lists show. */
export async function findKey(
  auth: Auth,
  { id }: { id: string },
  client: Client = db(),
): Promise<KeySummary> {
  const where = { ...auth.scope("apiKey.manage"), OR: [{ id }, { prefix: id }] };
  const [key, another] = await client.apiKey.findMany({ where, take: 2 });
  if (!key) throw new NotFoundError("There is no such key.");
  if (another) throw new InputError("id", "begins more than one key; give the key's id");
  return summaryOf(key);
}

export function revokeKey(auth: Auth, input: { id: string }): Promise<void> {
  return transaction(async (tx) => {
    const { id, name, roleName, siteId, revokedAt } = await auth.authorize(
      "apiKey.revoke",
      await findKey(auth, input, tx),
    );
    if (revokedAt) return;
    await tx.apiKey.update({ where: { id }, data: { revokedAt: new Date() } });
    const details = { name, role: roleName };
    await audit(tx, auth.context, { action: "apiKey.revoke", siteId, target: `apiKey:${id}`, details });
    await announce(tx, "access");
  });
}
