import type { z } from "zod";
import { audit } from "@/lib/audit/record";
import { transaction } from "@/lib/db";
import { InputError } from "@/lib/errors";
import type { Auth } from "@/policies";
import { reopenAppeals } from "../appeals/open-appeals";
import { announceRanges } from "../blocklist/blocklist";
import type { byIds } from "./find-report";
import { findEveryReport } from "./find-report";
import { activeReport, reportEvent } from "./rows";

/** Undoes a clear, for all of them or none. A ban whose time ran out meanwhile comes back as expired. */
export function restoreReports(auth: Auth, input: z.output<typeof byIds>): Promise<void> {
  return transaction(async (tx) => {
    for (const report of await findEveryReport(auth, input, tx)) {
      await auth.authorize("spamReport.restore", report);
      if (report.status !== "cleared") continue;
      if (await activeReport(tx, report))
        throw new InputError("report", `${report.id} has been filed again since`);
      await tx.spamReport.update({
        where: { id: report.id },
        data: { status: "active", open: true, endedAt: null },
      });
      await reopenAppeals(tx, report);
      await audit(tx, auth.context, reportEvent("restore", report));
      await announceRanges(tx, [report]);
    }
  });
}
