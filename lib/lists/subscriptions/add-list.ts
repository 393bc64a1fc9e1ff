import type { z } from "zod";
import { audit } from "@/lib/audit/record";
import { formatDuration } from "@/lib/config/duration";
import * as field from "@/lib/config/fields";
import { transaction } from "@/lib/db";
import { InputError } from "@/lib/errors";
import { refuseClosedUrl, webUrl } from "@/lib/notify/outbound/destination";
import { requireSite } from "@/lib/sites/require-site";
import { actorOf, type Auth, siteOf } from "@/policies";
import { parseColumns } from "../formats/fields/roles";
import { importInput } from "../imports/import-list";
import { watchOf } from "./find-lists";

export const EVERY_MS = 6 * 3_600_000;

export const addListInput = importInput.pick({ site: true, format: true, columns: true }).extend({
  // With its prefix it must still be a watch's name.
  name: field.slug.max(58, "must be at most 58 characters"),
  url: webUrl,
  every: field.optional(field.duration),
});

/** The list is due at once. */
export async function addList(
  auth: Auth,
  { site, name, url, every = EVERY_MS, format, columns }: z.output<typeof addListInput>,
): Promise<void> {
  const { siteId } = await auth.authorize("subscription.manage", { siteId: siteOf(auth, site) });
  if (columns !== undefined) parseColumns(columns);
  await refuseClosedUrl(url);
  await transaction(async (tx) => {
    await requireSite(siteId, tx);
    if (await tx.subscription.count({ where: { siteId, name } }))
      throw new InputError("name", `the site already has a list ${name}`);
    const watch = watchOf({ name });
    if (await tx.watch.count({ where: { siteId, name: watch } }))
      throw new InputError("name", `its reports would mix with those of the watch ${watch}`);
    const schedule = { everySeconds: every / 1000, dueAt: new Date() };
    const { id } = await tx.subscription.create({
      data: { siteId, name, url, format, columns, ...schedule, createdBy: actorOf(auth) },
    });
    await audit(tx, auth.context, {
      action: "subscription.create",
      siteId,
      target: `subscription:${id}`,
      details: { name, host: new URL(url).host, every: formatDuration(every) },
    });
  });
}
