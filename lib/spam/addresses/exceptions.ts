import { covers, fullPrefix, type Network, parseNetwork } from "@/lib/address";
import { type AllowRule, db, type Pass, type SpamReport } from "@/lib/db";
import { eachRow } from "@/lib/db/each-row";
import type { Auth } from "@/policies";
import { unexpired } from "../reports/status";
import { keysIn, type Standing } from "./standing";

const LISTED = 50;

export interface AllowRuleInForce {
  id: string;
  ip: string;
  expiresAt: string | null;
  /** Only for a caller who manages allow rules. */
  note?: string | null;
}

export interface PassInForce {
  id: string;
  ip: string;
  reportId: string;
  /** The end of its report. */
  expiresAt: string | null;
  createdBy: string;
  createdAt: string;
}

export interface Exceptions {
  allowRules: AllowRuleInForce[];
  passes: PassInForce[];
}

/** The allow rules and passes that cover a target, and the first of those that lie inside it. */
export async function exceptionsOf(
  auth: Auth,
  siteId: string,
  target: Network,
  standing: Standing,
): Promise<Exceptions> {
  const isRange = target.prefix < fullPrefix(target.family);
  const rules = [...standing.allowRules, ...(isRange ? await rulesInside(siteId, target) : [])];
  const passes = [
    ...standing.passes.map((pass) => ({
      ...pass,
      report: standing.reports.find(({ id }) => id === pass.reportId) ?? null,
    })),
    ...(isRange ? await passesInside(siteId, target) : []),
  ];
  return {
    allowRules: rules.map((rule) => ({
      id: String(rule.id),
      ip: rule.ip,
      expiresAt: rule.expiresAt?.toISOString() ?? null,
      ...(auth.can("allowRule.manage", rule) && { note: rule.note }),
    })),
    passes: passes.map(({ id, ip, reportId, report, createdBy, createdAt }) => ({
      id: String(id),
      ip,
      reportId: String(reportId),
      expiresAt: report?.expiresAt?.toISOString() ?? null,
      createdBy,
      createdAt: createdAt.toISOString(),
    })),
  };
}

/** An allow rule has no range key to search by. */
async function rulesInside(siteId: string, range: Network): Promise<AllowRule[]> {
  const found: AllowRule[] = [];
  await eachRow(
    (page, last?: AllowRule) =>
      db().allowRule.findMany({ ...page, where: { siteId, id: { gt: last?.id ?? 0 }, ...unexpired() } }),
    (rule) => {
      const allowed = parseNetwork(rule.ip)!;
      if (found.length < LISTED && allowed.prefix > range.prefix && covers(range, allowed)) found.push(rule);
    },
  );
  return found;
}

function passesInside(siteId: string, range: Network): Promise<(Pass & { report: SpamReport | null })[]> {
  const { gte: gt, lte } = keysIn(range);
  return db().pass.findMany({
    where: { siteId, rangeKey: { gt, lte }, report: { open: true, ...unexpired() } },
    include: { report: true },
    orderBy: { rangeKey: "asc" },
    take: LISTED,
  });
}
