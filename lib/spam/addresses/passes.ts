import { z } from "zod";
import { formatNetwork, type Network, networkOfKey, rangeKey } from "@/lib/address";
import { audit, type AuditEntry } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { announce, type Client, db, type Pass, type SpamReport, transaction } from "@/lib/db";
import { NotFoundError } from "@/lib/errors";
import { MINUTE } from "@/lib/runtime/job";
import { actorOf, type Auth } from "@/policies";
import { journalHole } from "../blocklist/journal";

/** A clear may be undone, and the visitor should then still be let in. */
const KEPT_AFTER_REPORT_MS = 24 * 60 * MINUTE;
const AT_ONCE = 50;

export const byPassId = z.object({ id: field.integer(1, 2 ** 31 - 1) });

/** The caller has authorized it. */
export async function givePasses(
  tx: Client,
  auth: Auth,
  visitor: Network,
  reports: SpamReport[],
): Promise<void> {
  const shared = { ip: formatNetwork(visitor), rangeKey: rangeKey(visitor), createdBy: actorOf(auth) };
  const data = reports.map(({ id, siteId }) => ({ ...shared, siteId, reportId: id }));
  await tx.pass.createMany({ data });
  await audit(tx, auth.context, ...data.map((pass) => passEvent("create", pass)));
  await announcePasses(tx, data.slice(0, 1));
}

export async function findPass(auth: Auth, { id }: { id: number }, client: Client = db()): Promise<Pass> {
  const pass = await client.pass.findUnique({ where: { id } });
  if (!pass || !auth.can("spamReport.readAddress", { siteId: pass.siteId }))
    throw new NotFoundError("There is no such pass.");
  return pass;
}

/** The report blocks the visitor again. */
export function revokePass(auth: Auth, input: { id: number }): Promise<void> {
  return transaction(async (tx) => {
    const pass = await findPass(auth, input, tx);
    await auth.authorize("spamReport.restore", { siteId: pass.siteId });
    await removePasses(tx, [pass]);
    await audit(tx, auth.context, passEvent("revoke", pass));
  });
}

/** Removes the passes whose reports are over, which makes whole again the ranges that firewalls are sent. */
export async function prunePasses(signal?: AbortSignal): Promise<void> {
  const ended = { open: null, endedAt: { lt: new Date(Date.now() - KEPT_AFTER_REPORT_MS) } };
  const due = { where: { OR: [{ reportId: null }, { report: ended }] }, take: AT_ONCE };
  while (!signal?.aborted && (await db().pass.findFirst({ where: due.where })))
    await transaction(async (tx) => removePasses(tx, await tx.pass.findMany(due)));
}

async function removePasses(tx: Client, passes: Pass[]): Promise<void> {
  await tx.pass.deleteMany({ where: { id: { in: passes.map(({ id }) => id) } } });
  await announcePasses(tx, passes);
}

async function announcePasses(tx: Client, passes: Pick<Pass, "siteId" | "rangeKey">[]): Promise<void> {
  await announce(tx, "rules");
  for (const pass of passes)
    await journalHole(tx, pass.siteId, networkOfKey(pass.rangeKey), { isPass: true });
}

function passEvent(
  verb: string,
  { siteId, ip, reportId }: Pick<Pass, "siteId" | "ip" | "reportId">,
): AuditEntry {
  const target = reportId === null ? {} : { target: `spamReport:${reportId}` };
  return { action: `pass.${verb}`, siteId, ...target, details: { range: ip } };
}
