import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { announce, type Client, transaction } from "@/lib/db";
import { InputError } from "@/lib/errors";
import { DEFAULT_SITE, DEFAULT_WATCH } from "@/lib/sites/built-in";
import { findSite } from "@/lib/sites/find-site";
import type { Auth } from "@/policies";
import { blocklistSettled } from "./blocklist/blocklist";
import { journalDeletion } from "./blocklist/journal";

const AT_ONCE = 1000;

export const removeSiteInput = z.object({ site: field.slug, force: field.optional(field.flag) });

/** Deletes a site and all that is in it, but for its audit events. If it is cut off, asking again finishes it. */
export async function removeSite(
  auth: Auth,
  { site: siteId, force }: z.output<typeof removeSiteInput>,
): Promise<void> {
  await auth.authorize("site.remove", { id: siteId });
  if (siteId === DEFAULT_SITE) throw new InputError("site", "the default site cannot be removed");
  const where = { siteId };
  await transaction(async (tx) => {
    const { name } = await findSite(auth, { site: siteId }, tx);
    const held = await contentsOf(tx, siteId);
    if (held && !force) throw new InputError("force", `is needed to delete the site's ${held} with it`);
    // These go first, since they would bring new reports.
    await tx.apiKey.deleteMany({ where });
    await tx.subscription.deleteMany({ where });
    const details = { name, held };
    await audit(tx, auth.context, { action: "site.remove", siteId, target: `site:${siteId}`, details });
    await announce(tx, "access");
  });
  while (!(await transaction((tx) => removeSome(tx, siteId)))) await sleep(5);
  await blocklistSettled();
}

/** Empty for a site as it was created. */
async function contentsOf(tx: Client, siteId: string): Promise<string> {
  const where = { siteId };
  const found = {
    reports: await tx.spamReport.findFirst({ where }),
    keys: await tx.apiKey.findFirst({ where: { siteId, revokedAt: null } }),
    "users' roles": await tx.grant.findFirst({ where }),
    watches: await tx.watch.findFirst({ where: { siteId, name: { not: DEFAULT_WATCH } } }),
    "allow rules": await tx.allowRule.findFirst({ where }),
    "subscribed lists": await tx.subscription.findFirst({ where }),
    webhooks: await tx.webhook.findFirst({ where }),
  };
  return new Intl.ListFormat("en-GB").format(
    Object.entries(found).flatMap(([what, row]) => (row ? what : [])),
  );
}

/** Deletes some of the reports, so that other writers get their turn, and with the last of them the site. */
async function removeSome(tx: Client, siteId: string): Promise<boolean> {
  const where = { siteId };
  const reports = await tx.spamReport.findMany({
    where,
    select: { id: true, rangeKey: true },
    take: AT_ONCE,
  });
  // A firewall may go on to read a new site of this name.
  await journalDeletion(tx, siteId, reports);
  await tx.spamReport.deleteMany({ where: { id: { in: reports.map(({ id }) => id) } } });
  if (reports.length === AT_ONCE) return false;
  await tx.site.deleteMany({ where: { id: siteId } });
  await tx.activeSum.deleteMany({ where });
  await tx.minuteSum.deleteMany({ where });
  await tx.hourSum.deleteMany({ where });
  await tx.networkSum.deleteMany({ where });
  await tx.trafficSum.deleteMany({ where });
  await tx.topSum.deleteMany({ where });
  await tx.nearLimit.deleteMany({ where });
  // No slug looks like this, so the admins of a new site of this name cannot read them.
  await tx.auditEvent.updateMany({ where, data: { siteId: `${siteId} (removed)` } });
  for (const topic of ["rules", "access", "reports"] as const) await announce(tx, topic);
  return true;
}
