import { z } from "zod";
import { type Client, formatNetwork, type Network, rangeKey } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { db, transaction } from "@/lib/db";
import { DoorwardError, InputError } from "@/lib/errors";
import { queueAppealMail } from "@/lib/notify/outbox";
import { queueEvents } from "@/lib/notify/webhooks/queue-events";
import type { Origin } from "@/policies/subject";
import { visitorOf } from "../addresses/visitor";
import { underOwnWatch } from "../attempts/own-watch";
import { type Block, lookUpBlock } from "../blocklist/lookup";
import { rulebookSlot } from "../blocklist/rulebook";
import { APPEAL_WATCH, DEFAULT_SITE } from "@/lib/sites/built-in";
import { appealsIn, openAppealsOf } from "./open-appeals";

export const appealInput = z.object({
  site: field.optional(field.slug),
  message: field.requiredText(2000),
  email: field.optional(field.email),
});

/** A site that does not exist blocks nobody, so a visitor cannot tell it from one that does. */
export async function visitorsBlock(address: Network, site: string = DEFAULT_SITE): Promise<Block | null> {
  return rulebookSlot.get().has(site) ? lookUpBlock(site, address) : null;
}

/** What became of the visitor's own latest appeal, unless it was answered before this report was filed. */
export async function appealStatus({ id }: Block, address: Network): Promise<string | undefined> {
  const report = await db().spamReport.findUnique({ where: { id } });
  if (!report) return undefined;
  const OR = [{ status: "open" }, { status: { not: "lapsed" }, answeredAt: { gte: report.createdAt } }];
  const [latest] = await appealsIn(db(), visitorOf(address)!, { report: { siteId: report.siteId }, OR }, 1);
  return latest?.status;
}

/**
 * Anyone may appeal, but only against the report that blocks the address they come from. Each try counts on the
 * appeal watch, whether it is taken or not.
 */
export async function fileAppeal(
  client: Client,
  origin: Origin,
  { site, message, email }: z.output<typeof appealInput>,
): Promise<void> {
  const block = await visitorsBlock(client.address, site);
  if (!block) throw new InputError("address", "is not blocked");
  const filed = await underOwnWatch(APPEAL_WATCH, client, async (cast) => {
    await cast();
    return transaction(async (tx) => {
      const [siteId, reportId] = [site ?? DEFAULT_SITE, block.id];
      if ((await openAppealsOf(tx, siteId, visitorOf(client.address)!)).length > 0)
        throw new DoorwardError(400, "already_appealed", "Your appeal is already waiting for an answer.");
      const ip = formatNetwork(client.address);
      const { id, report } = await tx.appeal.create({
        data: { reportId, message, email, ip, rangeKey: rangeKey(client.address) },
        include: { report: true },
      });
      const data = { id: String(id), site: siteId, ip, reportId: String(reportId), message };
      await queueEvents(tx, [{ type: "appeal.filed", data }]);
      const watch = await tx.watch.findUnique({ where: { siteId_name: { siteId, name: report.watch } } });
      const recipients = watch?.recipients.split(",").filter(Boolean) ?? [];
      await queueAppealMail(tx, recipients, { site: siteId, ip, reportId, message });
      const event = {
        action: "appeal.create",
        siteId,
        target: `spamReport:${reportId}`,
        details: { range: ip },
      };
      await audit(tx, { subject: null, origin: { ...origin, ip: null } }, event);
      return true;
    });
  });
  if (!filed)
    throw new DoorwardError(
      403,
      "too_many_attempts",
      "Too many appeals came from your address. Try again later.",
    );
}
