import { z } from "zod";
import { formatNetwork, networkOfKey, parseNetwork } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import { idCursor } from "@/lib/config/cursors";
import * as field from "@/lib/config/fields";
import { type AllowRule, announce, type Client, containsText, db, transaction } from "@/lib/db";
import { everyPage, type Page, readPage } from "@/lib/db/paging";
import { NotFoundError } from "@/lib/errors";
import { siteInput } from "@/lib/sites/list-sites";
import { actorOf, type Auth, siteOf } from "@/policies";
import { journalHole } from "../blocklist/journal";
import { byId, findReport } from "../reports/find-report";
import { requireSite } from "@/lib/sites/require-site";

export const allowTerms = { note: field.optional(field.text(500)), duration: field.optional(field.duration) };

export const allowInput = z.object({ ip: field.network, site: field.optional(field.slug), ...allowTerms });
export const allowReportInput = byId.extend(allowTerms);
export const byRuleId = z.object({ id: field.integer(1, 2 ** 31 - 1) });
export const changeRuleInput = byRuleId.extend(allowTerms);

/** Lets an address or a range in whatever reports cover it. A rule for the same range is replaced. */
export async function allowAddress(
  auth: Auth,
  { ip: range, site, note, duration }: z.output<typeof allowInput>,
): Promise<AllowRule> {
  const { siteId } = await auth.authorize("allowRule.manage", { siteId: siteOf(auth, site) });
  const ip = formatNetwork(range);
  const values = ruleValues(auth, { note, duration });
  return transaction(async (tx) => {
    await requireSite(siteId, tx);
    const rule = await tx.allowRule.upsert({
      where: { siteId_ip: { siteId, ip } },
      create: { siteId, ip, ...values },
      update: { ...values, createdAt: new Date() },
    });
    await recordRules(tx, auth, "create", [rule]);
    return rule;
  });
}

export async function allowReportedAddress(
  auth: Auth,
  { id, ...given }: z.output<typeof allowReportInput>,
): Promise<void> {
  const report = await auth.authorize("spamReport.allow", await findReport(auth, { id }));
  await allowAddress(auth, { ...given, ip: networkOfKey(report.rangeKey), site: report.siteId });
}

export const allowRulesInput = siteInput.extend({ ...idCursor.shape, q: field.optional(field.text(200)) });

/** Newest first. `q` is part of an address or a note. */
export function listAllowRules(
  auth: Auth,
  { siteId }: { siteId: string },
  { q, cursor }: z.output<typeof allowRulesInput> = {},
  size?: number,
): Promise<Page<AllowRule, number>> {
  const where = {
    AND: [auth.scope("allowRule.manage"), { siteId }],
    ...(q && { OR: [{ ip: containsText(q) }, { note: containsText(q) }] }),
    ...(cursor && { id: { lt: cursor } }),
  };
  return readPage(
    (take) => db().allowRule.findMany({ where, orderBy: { id: "desc" }, take }),
    ({ id }) => id,
    size,
  );
}

export async function allowRulesOf(auth: Auth, site: { siteId: string }): Promise<AllowRule[]> {
  await requireSite((await auth.authorize("allowRule.manage", site)).siteId);
  return everyPage((cursor?: number) => listAllowRules(auth, site, { cursor }));
}

export async function findAllowRule(
  auth: Auth,
  { id }: { id: number },
  client: Client = db(),
): Promise<AllowRule> {
  const rule = await client.allowRule.findFirst({ where: { ...auth.scope("allowRule.manage"), id } });
  if (!rule) throw new NotFoundError("There is no such allow rule.");
  return rule;
}

/** The rule for exactly this address or range. */
export async function allowRuleFor(
  auth: Auth,
  { ip: range, site }: Pick<z.output<typeof allowInput>, "ip" | "site">,
): Promise<AllowRule> {
  const [siteId, ip] = [siteOf(auth, site), formatNetwork(range)];
  const rule = await db().allowRule.findFirst({
    where: { AND: [auth.scope("allowRule.manage"), { siteId, ip }] },
  });
  if (!rule) throw new NotFoundError(`The site ${siteId} has no allow rule for exactly ${ip}.`);
  return rule;
}

/** Changes what is given. A duration counts from now. */
export function changeAllowRule(
  auth: Auth,
  { id, ...changes }: z.output<typeof changeRuleInput>,
): Promise<AllowRule> {
  const { note, duration } = changes;
  return transaction(async (tx) => {
    await auth.authorize("allowRule.manage", await findAllowRule(auth, { id }, tx));
    field.requireChanges(changes);
    const data = {
      ...("note" in changes && { note: note || null }),
      ...("duration" in changes && { expiresAt: duration ? new Date(Date.now() + duration) : null }),
    };
    const rule = await tx.allowRule.update({ where: { id }, data });
    await recordRules(tx, auth, "change", [rule]);
    return rule;
  });
}

export function removeAllowRule(auth: Auth, input: { id: number }): Promise<void> {
  return transaction(async (tx) => {
    const rule = await auth.authorize("allowRule.manage", await findAllowRule(auth, input, tx));
    await tx.allowRule.delete({ where: { id: rule.id } });
    await recordRules(tx, auth, "remove", [rule]);
  });
}

export function ruleValues(
  auth: Auth,
  { note, duration }: z.output<z.ZodObject<typeof allowTerms>>,
): Pick<AllowRule, "note" | "expiresAt" | "createdBy"> {
  const expiresAt = duration ? new Date(Date.now() + duration) : null;
  return { note: note || null, expiresAt, createdBy: actorOf(auth) };
}

/** Tells the audit log, the gate and the firewalls of rules that were written or removed. */
export async function recordRules(tx: Client, auth: Auth, verb: string, rules: AllowRule[]): Promise<void> {
  const events = rules.map(({ id, siteId, ip, expiresAt }) => ({
    action: `allowRule.${verb}`,
    siteId,
    target: `allowRule:${id}`,
    details: { range: ip, expiresAt: expiresAt?.toISOString() ?? null },
  }));
  await audit(tx, auth.context, ...events);
  await announce(tx, "rules");
  for (const { siteId, ip } of rules) await journalHole(tx, siteId, parseNetwork(ip)!);
}
