import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { announce, transaction, type Watch } from "@/lib/db";
import { InputError, NotFoundError } from "@/lib/errors";
import { type Auth, siteOf } from "@/policies";
import { requireSite } from "@/lib/sites/require-site";
import { IMPORT, MANUAL } from "@/lib/sites/built-in";

export const watchLimit = field.integer(1, 1_000_000_000);

export const setWatchInput = z.object({
  name: field.slug.refine(
    (name) => name !== MANUAL && name !== IMPORT,
    "is kept for reports that no watch filed",
  ),
  site: field.optional(field.slug),
  limit: watchLimit,
  window: field.duration,
  ban: field.optional(field.duration),
  maxBan: field.optional(field.duration),
  by: field.optional(z.enum(["address", "abuser"], "must be address or abuser")),
  observe: field.optional(field.flag),
  /** Left out, the recipients stay as they are. */
  recipients: field.list(field.email).optional(),
});

type WatchInput = z.output<typeof setWatchInput>;

/** Creates a watch or replaces its settings. Reports that it has filed keep their bans. */
export function setWatch(auth: Auth, input: WatchInput): Promise<Watch> {
  return writeWatch(auth, input, "either");
}

export function createWatch(auth: Auth, input: WatchInput): Promise<Watch> {
  return writeWatch(auth, input, "new");
}

/** Does not bring back a watch that someone deleted while its form was open. */
export function updateWatch(auth: Auth, input: WatchInput): Promise<Watch> {
  return writeWatch(auth, input, "existing");
}

async function writeWatch(
  auth: Auth,
  input: WatchInput,
  expected: "new" | "existing" | "either",
): Promise<Watch> {
  const { siteId } = await auth.authorize("watch.manage", { siteId: siteOf(auth, input.site) });
  const { name, ban, maxBan } = input;
  if (maxBan !== undefined && ban === undefined)
    throw new InputError("maxBan", "needs a ban length to grow from");
  if (maxBan !== undefined && maxBan < ban!)
    throw new InputError("maxBan", "must be at least the ban length");
  const values = {
    limit: input.limit,
    windowSeconds: input.window / 1000,
    banSeconds: ban ? ban / 1000 : null,
    maxBanSeconds: maxBan ? maxBan / 1000 : null,
    countBy: input.by ?? "address",
    observe: input.observe ?? false,
    ...(input.recipients && { recipients: [...new Set(input.recipients)].join() }),
  };
  return transaction(async (tx) => {
    await requireSite(siteId, tx);
    const where = { siteId_name: { siteId, name } };
    const exists = (await tx.watch.findUnique({ where })) !== null;
    if (exists && expected === "new") throw new InputError("name", `this site already has a watch "${name}"`);
    if (!exists && expected === "existing") throw new NotFoundError("There is no such watch.");
    const watch = await tx.watch.upsert({
      where,
      create: { siteId, name, ...values },
      update: values,
    });
    await audit(tx, auth.context, { action: "watch.set", siteId, target: `watch:${name}`, details: values });
    await announce(tx, "rules");
    return watch;
  });
}
