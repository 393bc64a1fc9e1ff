import type { z } from "zod";
import { audit } from "@/lib/audit/record";
import { announce, transaction } from "@/lib/db";
import { InputError } from "@/lib/errors";
import { type Auth, siteOf } from "@/policies";
import { isBuiltInWatch } from "@/lib/sites/built-in";
import { type byWatchName, watchInScope } from "./find-watches";

/** Its reports stay, and the active ones go on blocking. */
export async function deleteWatch(auth: Auth, { site, name }: z.output<typeof byWatchName>): Promise<void> {
  const { siteId } = await auth.authorize("watch.manage", { siteId: siteOf(auth, site) });
  if (isBuiltInWatch(siteId, name))
    throw new InputError("name", `"${name}" is built in and cannot be deleted`);
  await transaction(async (tx) => {
    const { limit, windowSeconds, banSeconds } = await watchInScope(auth, { siteId, name }, tx);
    await tx.watch.delete({ where: { siteId_name: { siteId, name } } });
    await tx.veto.deleteMany({ where: { siteId, watch: name } });
    const details = { limit, windowSeconds, banSeconds };
    await audit(tx, auth.context, { action: "watch.delete", siteId, target: `watch:${name}`, details });
    await announce(tx, "rules");
  });
}
