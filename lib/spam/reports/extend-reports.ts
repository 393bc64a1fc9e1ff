import type { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { transaction } from "@/lib/db";
import type { Auth } from "@/policies";
import { announceRanges } from "../blocklist/blocklist";
import { byIds, findEveryReport } from "./find-report";
import { reportEvent } from "./rows";
import { statusOf } from "./status";

export const extendInput = byIds.extend({ duration: field.optional(field.duration) });

export interface Extended {
  extended: number;
  /** They already last at least as long. */
  longer: number;
  ended: number;
}

/** Makes bans last at least `duration` from now, or with none until they are cleared. It never shortens one. */
export function extendReports(
  auth: Auth,
  { ids, duration }: z.output<typeof extendInput>,
): Promise<Extended> {
  return transaction(async (tx) => {
    const reports = await findEveryReport(auth, { ids }, tx);
    for (const report of reports) await auth.authorize("spamReport.changeExpiry", report);
    const expiresAt = duration ? new Date(Date.now() + duration) : null;
    const active = reports.filter((report) => statusOf(report) === "active");
    const shorter = active.filter(
      (report) => report.expiresAt && (!expiresAt || report.expiresAt < expiresAt),
    );

    await tx.spamReport.updateMany({
      where: { id: { in: shorter.map(({ id }) => id) } },
      data: { expiresAt },
    });
    const details = { expiresAt: expiresAt?.toISOString() ?? null };
    await audit(tx, auth.context, ...shorter.map((report) => reportEvent("changeExpiry", report, details)));
    await announceRanges(
      tx,
      shorter.map((report) => ({ ...report, formerEnd: report.expiresAt!.getTime() })),
    );
    return {
      extended: shorter.length,
      longer: active.length - shorter.length,
      ended: reports.length - active.length,
    };
  });
}
