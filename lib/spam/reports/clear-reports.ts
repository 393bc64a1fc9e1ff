import { z } from "zod";
import { countingNetwork, coveringNetworks, formatNetwork, rangeKey, rangeKeyBounds } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { settings } from "@/lib/config/settings";
import { type Client, type SpamReport, transaction } from "@/lib/db";
import { queueReportEvents } from "@/lib/notify/webhooks/queue-events";
import { actorOf, type Auth, siteOf } from "@/policies";
import { standingOf } from "../addresses/standing";
import { settleAppeals } from "../appeals/open-appeals";
import { forgetAttempts } from "../attempts/forget";
import { announceRanges } from "../blocklist/blocklist";
import { requireSite } from "@/lib/sites/require-site";
import { type byIds, findEveryReport } from "./find-report";
import { reportEvent } from "./rows";
import { settledReports } from "./settled";
import { endedAs, statusOf, unexpired } from "./status";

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

const NAMED = 10;

interface Unblocked {
  cleared: number;
  stillBlockedBy: string[];
  /** The first few, if there is any. */
  stillBlockedInside?: { first: string[]; more: boolean };
}

export const unblockInput = z.object({ ip: field.network, site: field.optional(field.slug) });

/**
 * Clears every report on an address or range; for an IPv6 address, also those on the network it is counted by.
 * A wider range holds other addresses too, so it stays, and is named in `stillBlockedBy`. So do the reports inside
 * a range, which were filed for reasons of their own.
 */
export function unblockAddress(auth: Auth, { ip, site }: z.output<typeof unblockInput>): Promise<Unblocked> {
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
    const wider = (await standingOf(tx, siteId, ip)).blocking;
    const { first, last } = rangeKeyBounds(ip);
    const inside = await tx.spamReport.findMany({
      where: {
        ...where,
        rangeKey: { gt: first, lte: last },
        enforced: true,
        AND: [unexpired(), await settledReports(tx)],
      },
      orderBy: { rangeKey: "asc" },
      take: NAMED + 1,
    });
    const addresses = (reports: SpamReport[]): string[] => [...new Set(reports.map((report) => report.ip))];
    const stillBlockedInside = { first: addresses(inside.slice(0, NAMED)), more: inside.length > NAMED };
    return {
      cleared: cleared.length,
      stillBlockedBy: addresses(wider),
      ...(inside.length > 0 && { stillBlockedInside }),
    };
  });
}

/** A report that has already ended is left as it is, so clearing is safe to repeat. */
export async function markCleared(tx: Client, auth: Auth, reports: SpamReport[]): Promise<SpamReport[]> {
  for (const report of reports) await auth.authorize("spamReport.clear", report);
  const active = reports.filter((report) => statusOf(report) === "active");
  if (active.length === 0) return [];
  const ids = { in: active.map(({ id }) => id) };
  await tx.spamReport.updateMany({ where: { id: ids }, data: endedAs("cleared") });
  await settleAppeals(tx, ids.in, actorOf(auth));
  await audit(tx, auth.context, ...active.map((report) => reportEvent("clear", report)));
  await queueReportEvents(tx, "report.cleared", active, () => ({ clearedBy: actorOf(auth) }));
  await announceRanges(tx, active);
  await forgetAttempts(tx, active, "cleared");
  return active;
}
