import { z } from "zod";
import { closed } from "@/lib/config/fields";
import type { AllowRule } from "@/lib/db";
import { allowInput, allowRulesInput, byRuleId, changeRuleInput } from "@/lib/spam/allow/allow-rules";
import { pageSize, time } from "./pages";

export const allowRuleInputs = {
  list: closed({ ...allowRulesInput.shape, limit: pageSize }),
  create: closed(allowInput.shape),
  show: closed(byRuleId.shape),
  change: closed(changeRuleInput.shape),
};

export const allowRuleShape = z.object({
  id: z.string(),
  site: z.string(),
  ip: z.string().describe("Canonical, with a prefix length only for a range."),
  note: z.string().nullable(),
  createdBy: z.string(),
  createdAt: time,
  expiresAt: time.nullable().describe("Null for a rule that lasts until it is removed."),
});

export function presentAllowRule(rule: AllowRule): z.output<typeof allowRuleShape> {
  const { id, siteId, ip, note, createdBy, createdAt, expiresAt } = rule;
  const times = { createdAt: createdAt.toISOString(), expiresAt: expiresAt?.toISOString() ?? null };
  return { id: String(id), site: siteId, ip, note, createdBy, ...times };
}
