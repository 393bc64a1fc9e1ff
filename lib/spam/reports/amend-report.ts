import { z } from "zod";
import { networkOfKey, widen } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { type Client, type SpamReport, transaction } from "@/lib/db";
import { InputError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { announceRanges } from "../blocklist/blocklist";
import { insertBlock } from "./block-address";
import { confirmations, confirmBlock } from "./confirm-block";
import { byId, findReport } from "./find-report";
import { presentReport, type Report } from "./present";
import { reportEvent } from "./rows";
import { statusOf } from "./status";

async function findActive(tx: Client, auth: Auth, id: string): Promise<SpamReport> {
  const report = await findReport(auth, { id }, tx);
  if (statusOf(report) !== "active") throw new InputError("report", "has ended");
  return report;
}

export const changeExpiryInput = byId.extend({ duration: field.optional(field.duration) });

/** The ban ends `duration` from now, or with none when it is cleared. */
export function changeExpiry(
  auth: Auth,
  { id, duration }: z.output<typeof changeExpiryInput>,
): Promise<void> {
  return transaction(async (tx) => {
    const report = await auth.authorize("spamReport.changeExpiry", await findActive(tx, auth, id));
    const expiresAt = duration ? new Date(Date.now() + duration) : null;
    await tx.spamReport.update({ where: { id: report.id }, data: { expiresAt } });
    await audit(
      tx,
      auth.context,
      reportEvent("changeExpiry", report, { expiresAt: expiresAt?.toISOString() ?? null }),
    );
    await announceRanges(tx, [{ ...report, formerEnd: report.expiresAt?.getTime() ?? null }]);
  });
}

export const widenInput = byId.extend({
  prefix: field.integer(1, 127),
  ...confirmations,
});

/** Blocks the range around a report's address for as long. The report itself stays, with its history. */
export function widenReport(
  auth: Auth,
  { id, prefix, ...confirmed }: z.output<typeof widenInput>,
): Promise<Report> {
  return transaction(async (tx) => {
    const report = await auth.authorize("spamReport.widen", await findActive(tx, auth, id));
    const network = networkOfKey(report.rangeKey);
    if (prefix >= network.prefix) throw new InputError("prefix", `must be shorter than /${network.prefix}`);
    const ip = widen(network, prefix);
    confirmBlock(auth, ip, confirmed);
    const duration = report.expiresAt ? Math.max(1, report.expiresAt.getTime() - Date.now()) : undefined;
    const reason = `Widened from report ${report.id}`;
    return presentReport(auth, await insertBlock(tx, auth, { ip, duration, reason, site: report.siteId }));
  });
}
