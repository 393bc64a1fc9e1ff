import { z } from "zod";
import { countingNetwork, coveringNetworks, formatNetwork, rangeKey } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { settings } from "@/lib/config/settings";
import { type Client, type SpamReport, transaction } from "@/lib/db";
import { actorOf, type Auth, siteOf } from "@/policies";
import { forgetAttempts } from "../attempts/forget";
import { announceRanges } from "../blocklist/blocklist";
import { requireSite } from "@/lib/sites/require-site";
import { type byIds, findEveryReport } from "./find-report";
import { reportEvent } from "./rows";
import { settledReports } from "./settled";
import { endedAs, statusOf } from "./status";

export async function clearReport(auth: Auth, { id }: { id: string }): Promise<void> {
  await clearReports(auth, { ids: [id] });
}

/** Clears all of them or none, and gives the ids of those that were still active. */
export function clearReports(auth: Auth, input: z.output<typeof byIds>): Promise<string[]> {
  return transaction(async (tx) => {
    const reports = await findEveryReport(auth, input, tx);
    return (await markCleared(tx, auth, reports)).map(({ id }) => String(id));
  });
}

export const unblockInput = z.object({ ip: field.network, site: field.optional(field.slug) });

/**
 * Clears every report on an address or range; for an IPv6 address, also those on the network it is counted by.
 * A wider range holds other addresses too, so it stays, and is named in `stillBlockedBy`.
 */
export function unblockAddress(
  auth: Auth,
  { ip, site }: z.output<typeof unblockInput>,
): Promise<{ cleared: number; stillBlockedBy: string[] }> {
  return transaction(async (tx) => {
    const { siteId } = await auth.authorize("spamReport.clear", { siteId: siteOf(auth, site) });
    await requireSite(siteId, tx);
    const where = { siteId, open: true, rangeKey: { in: coveringNetworks(ip).map(rangeKey) } };
    const covering = await tx.spamReport.findMany({ where: { ...where, ...(await settledReports(tx)) } });
    const own = [ip, countingNetwork(ip, settings().ipv6Prefix)].map(formatNetwork);
    const cleared = await markCleared(
      tx,
      auth,
      covering.filter((report) => own.includes(report.ip)),
    );
    const wider = covering.filter(
      (report) => !own.includes(report.ip) && report.enforced && statusOf(report) === "active",
    );
    return { cleared: cleared.length, stillBlockedBy: [...new Set(wider.map((report) => report.ip))] };
  });
}

/** A report that has already ended is left as it is, so clearing is safe to repeat. */
export async function markCleared(tx: Client, auth: Auth, reports: SpamReport[]): Promise<SpamReport[]> {
  for (const report of reports) await auth.authorize("spamReport.clear", report);
  const active = reports.filter((report) => statusOf(report) === "active");
  if (active.length === 0) return [];
  const ids = { in: active.map(({ id }) => id) };
  await tx.spamReport.updateMany({ where: { id: ids }, data: endedAs("cleared") });
  await tx.appeal.updateMany({
    where: { reportId: ids, status: "open" },
    data: { status: "accepted", answeredBy: actorOf(auth), answeredAt: new Date() },
  });
  await audit(tx, auth.context, ...active.map((report) => reportEvent("clear", report)));
  await announceRanges(tx, active);
  await forgetAttempts(tx, active);
  return active;
}
