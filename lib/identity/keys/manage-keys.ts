import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { announce, type ApiKey, type Client, db, type Prisma, transaction } from "@/lib/db";
import { everyPage, type Page, readPage } from "@/lib/db/paging";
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
export async function pageOfKeys(auth: Auth, cursor?: string): Promise<Page<KeySummary>> {
  await auth.authorize("apiKey.list");
  const [stretch, after] = cursor?.split(".") ?? [];
  const now = new Date();
  const working = { revokedAt: null, OR: [{ expiresAt: null }, { expiresAt: { gt: now } }] };
  const ended = { OR: [{ revokedAt: { not: null } }, { expiresAt: { lte: now } }] };
  const read = (kind: Prisma.ApiKeyWhereInput, before?: string) => async (take: number) => {
    const where = { AND: [auth.scope("apiKey.manage"), kind, before ? { id: { lt: before } } : {}] };
    return (await db().apiKey.findMany({ where, orderBy: { id: "desc" }, take })).map(summaryOf);
  };
  const reads = stretch === "ended" ? read(ended, after) : [read(working, after), read(ended)];
  return readPage(reads, ({ id, status }) => `${status === "active" ? "working" : "ended"}.${id}`);
}

export function listKeys(auth: Auth): Promise<KeySummary[]> {
  return everyPage((cursor?: string) => pageOfKeys(auth, cursor));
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
