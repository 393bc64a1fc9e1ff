import type { z } from "zod";
import { audit } from "@/lib/audit/record";
import { formatDuration } from "@/lib/config/duration";
import { requireChanges } from "@/lib/config/fields";
import { transaction } from "@/lib/db";
import { refuseClosedUrl } from "@/lib/notify/outbound/destination";
import type { Auth } from "@/policies";
import { parseColumns } from "../formats/fields/roles";
import { addListInput, EVERY_MS } from "./add-list";
import { findList, type ListedSubscription, withoutUrl } from "./find-lists";

export const changeListInput = addListInput.partial({ url: true });

/** Changes what is given. The list is then due at once, and its blocks hold until that fetch. */
export async function changeList(
  auth: Auth,
  { site, name, ...changes }: z.output<typeof changeListInput>,
): Promise<ListedSubscription> {
  await auth.authorize("subscription.manage", await findList(auth, { site, name }));
  requireChanges(changes);
  if (changes.columns !== undefined) parseColumns(changes.columns);
  if (changes.url !== undefined) await refuseClosedUrl(changes.url);
  return transaction(async (tx) => {
    const old = await findList(auth, { site, name }, tx);
    const wanted = { ...old, every: old.everySeconds * 1000, ...changes };
    const { url = old.url, every = EVERY_MS, format = null, columns = null } = wanted;
    const sameContent = url === old.url && format === old.format && columns === old.columns;
    // A script that sets the same values on each run must not get us banned by the publisher.
    if (sameContent && every === old.everySeconds * 1000) return withoutUrl(old);
    const list = await tx.subscription.update({
      where: { id: old.id },
      data: {
        ...{ url, format, columns, everySeconds: every / 1000, dueAt: new Date() },
        ...(!sameContent && { etag: null, lastModified: null }),
        // A fetch under way has the old settings, and stops when it finds its hold gone.
        ...{ heldBy: null, heldUntil: null },
      },
    });
    await audit(tx, auth.context, {
      action: "subscription.change",
      siteId: list.siteId,
      target: `subscription:${list.id}`,
      details: { name, host: new URL(url).host, every: formatDuration(every), format, columns },
    });
    return withoutUrl(list);
  });
}
