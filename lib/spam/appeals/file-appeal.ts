import { z } from "zod";
import { type Client, formatNetwork, type Network } from "@/lib/address";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { db, transaction } from "@/lib/db";
import { DoorwardError, InputError } from "@/lib/errors";
import { queueEvents } from "@/lib/notify/webhooks/queue-events";
import type { Origin } from "@/policies/subject";
import { underOwnWatch } from "../attempts/own-watch";
import { type Block, lookUpBlock } from "../blocklist/lookup";
import { rulebookSlot } from "../blocklist/rulebook";
import { APPEAL_WATCH, DEFAULT_SITE } from "@/lib/sites/built-in";

export const appealInput = z.object({
  site: field.optional(field.slug),
  message: field.requiredText(2000),
  email: field.optional(field.email),
});

/** A site that does not exist blocks nobody, so a visitor cannot tell it from one that does. */
export async function visitorsBlock(address: Network, site: string = DEFAULT_SITE): Promise<Block | null> {
  return rulebookSlot.get().has(site) ? lookUpBlock(site, address) : null;
}

/**
 * The status of the latest appeal against the report that blocks an address. `accepted` is that of the address's own
 * appeal against another report, while this one was in force as well.
 */
export async function appealStatus({ id }: Block, address: Network): Promise<string | undefined> {
  const report = await db().spamReport.findUnique({ where: { id } });
  if (!report) return undefined;
  const accepted = {
    status: "accepted",
    ip: formatNetwork(address),
    report: { siteId: report.siteId },
    answeredAt: { gte: report.createdAt },
  };
  const latest =
    (await db().appeal.findFirst({ where: { reportId: id }, orderBy: { id: "desc" } })) ??
    (await db().appeal.findFirst({ where: accepted }));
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
      const reportId = block.id;
      if (await tx.appeal.findFirst({ where: { reportId, status: "open" } })) {
        throw new DoorwardError(
          400,
          "already_appealed",
          "An appeal against this block is already waiting for an answer.",
        );
      }
      const ip = formatNetwork(client.address);
      const { id } = await tx.appeal.create({ data: { reportId, message, email, ip } });
      const data = { id: String(id), site: site ?? DEFAULT_SITE, ip, reportId: String(reportId), message };
      await queueEvents(tx, [{ type: "appeal.filed", data }]);
      const event = {
        action: "appeal.create",
        siteId: site ?? DEFAULT_SITE,
        target: `spamReport:${reportId}`,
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
