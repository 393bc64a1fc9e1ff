import type { z } from "zod";
import { type AllowRule, transaction } from "@/lib/db";
import type { Auth } from "@/policies";
import { byIds, findEveryReport } from "../reports/find-report";
import { allowTerms, recordRules, ruleValues } from "./allow-rules";

export const allowReportsInput = byIds.extend(allowTerms);

export interface Allowed {
  allowed: number;
  /** Addresses whose rule already lasts at least as long, and is left as it is. */
  kept: number;
}

/** Gives each report's address an allow rule, for all of them or none. It never shortens a rule. */
export function allowReports(
  auth: Auth,
  { ids, ...terms }: z.output<typeof allowReportsInput>,
): Promise<Allowed> {
  return transaction(async (tx) => {
    const reports = await findEveryReport(auth, { ids }, tx);
    for (const report of reports) await auth.authorize("spamReport.allow", report);
    const values = { ...ruleValues(auth, terms), createdAt: new Date() };
    const endOf = ({ expiresAt }: Pick<AllowRule, "expiresAt">): number => expiresAt?.getTime() ?? Infinity;

    const written: AllowRule[] = [];
    let kept = 0;
    for (const siteId of new Set(reports.map((report) => report.siteId))) {
      const ips = new Set(reports.filter((report) => report.siteId === siteId).map(({ ip }) => ip));
      const shorter: number[] = [];
      for (const rule of await tx.allowRule.findMany({ where: { siteId, ip: { in: [...ips] } } })) {
        ips.delete(rule.ip);
        if (endOf(rule) < endOf(values)) shorter.push(rule.id);
        else kept++;
      }
      written.push(
        ...(await tx.allowRule.updateManyAndReturn({ where: { id: { in: shorter } }, data: values })),
        ...(await tx.allowRule.createManyAndReturn({
          data: [...ips].map((ip) => ({ siteId, ip, ...values })),
        })),
      );
    }
    await recordRules(tx, auth, "create", written);
    return { allowed: written.length, kept };
  });
}
