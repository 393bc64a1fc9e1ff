import { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { deployment } from "@/lib/config/deployment";
import { parseDuration } from "@/lib/config/duration";
import { announce, type Client, transaction, type Watch } from "@/lib/db";
import { InputError, NotFoundError } from "@/lib/errors";
import { PRESETS } from "@/lib/events";
import { authorizeRecipients } from "@/lib/notify/authorize-recipients";
import { type Auth, siteOf } from "@/policies";
import { requireSite } from "@/lib/sites/require-site";
import { IMPORT, isOwnWatch, MANUAL } from "@/lib/sites/built-in";
import { watchInScope } from "./find-watches";
import { selectorOf } from "./selector";
import { countingInput, countingOf } from "./watch-input";

export { watchLimit } from "./watch-input";

function splitEmails(given: string | string[] | null): unknown {
  return typeof given === "string" ? given.split(/[\s,]+/).filter(Boolean) : (given ?? []);
}

export const setWatchInput = countingInput.extend({
  name: field.slug.refine(
    (name) => name !== MANUAL && name !== IMPORT,
    "is kept for reports that no watch filed",
  ),
  site: field.optional(field.slug),
  ban: field.optional(field.duration),
  maxBan: field.optional(field.duration),
  by: field.optional(z.enum(["address", "abuser"], "must be address or abuser")),
  observe: field.optional(field.flag),
  /** Left out, the recipients stay as they are. */
  recipients: z.preprocess(splitEmails, z.array(field.email, "must be a list of email addresses")).optional(),
});

export const changeWatchInput = setWatchInput.omit({ preset: true });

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

/** Changes what is given, and keeps the rest. */
export async function changeWatch(
  auth: Auth,
  { site, name, ...changes }: z.output<typeof changeWatchInput>,
): Promise<Watch> {
  const { siteId } = await auth.authorize("watch.manage", { siteId: siteOf(auth, site) });
  field.requireChanges(changes);
  return transaction(async (tx) => {
    const old = await watchInScope(auth, { siteId, name }, tx);
    return store(tx, auth, siteId, { ...inputOf(old), ...changes }, old);
  });
}

function inputOf(watch: Watch): WatchInput {
  const { name, limit, windowSeconds, banSeconds, maxBanSeconds, observe, spareCrawlers } = watch;
  return {
    ...{ name, limit, observe, spareCrawlers, window: windowSeconds * 1000 },
    ...(selectorOf(watch) as Partial<WatchInput> | null),
    ban: banSeconds ? banSeconds * 1000 : undefined,
    maxBan: maxBanSeconds ? maxBanSeconds * 1000 : undefined,
    by: watch.countBy as WatchInput["by"],
    distinct: (watch.distinct ?? undefined) as WatchInput["distinct"],
  };
}

async function writeWatch(
  auth: Auth,
  input: WatchInput,
  expected: "new" | "existing" | "either",
): Promise<Watch> {
  const { siteId } = await auth.authorize("watch.manage", { siteId: siteOf(auth, input.site) });
  const { name } = input;
  return transaction(async (tx) => {
    await requireSite(siteId, tx);
    const old = await tx.watch.findUnique({ where: { siteId_name: { siteId, name } } });
    if (old && expected === "new") throw new InputError("name", `this site already has a watch "${name}"`);
    if (!old && expected === "existing") throw new NotFoundError("There is no such watch.");
    return store(tx, auth, siteId, input, old);
  });
}

async function store(
  tx: Client,
  auth: Auth,
  siteId: string,
  input: WatchInput,
  old: Watch | null,
): Promise<Watch> {
  const { name } = input;
  const { limit, windowMs, selector, distinct, spareCrawlers } = countingOf(input);
  if (isOwnWatch(siteId, name) && (selector || distinct || limit === 0))
    throw new InputError(
      "name",
      `"${name}" guards Doorward itself, and takes no events, distinct or limit 0`,
    );
  if (distinct && deployment().attemptStore && !deployment().attemptStore?.distinct)
    throw new InputError(
      "distinct",
      "needs an attemptStore with `distinct`, and doorward.config.mjs has one without",
    );
  const values = {
    limit,
    windowSeconds: windowMs / 1000,
    ...bansOf(input),
    selector: selector && JSON.stringify(selector),
    distinct,
    spareCrawlers,
    countBy: input.by ?? "address",
    observe: input.observe ?? false,
    ...(input.recipients && { recipients: [...new Set(input.recipients)].join() }),
  };
  await authorizeRecipients(auth, siteId, old?.recipients, input.recipients);
  const watch = await tx.watch.upsert({
    where: { siteId_name: { siteId, name } },
    create: { siteId, name, ...values },
    update: values,
  });
  await audit(tx, auth.context, { action: "watch.set", siteId, target: `watch:${name}`, details: values });
  await announce(tx, "rules");
  return watch;
}

function bansOf({ preset, ...given }: WatchInput): Pick<Watch, "banSeconds" | "maxBanSeconds"> {
  const ban = given.ban ?? (preset && parseDuration(PRESETS[preset].ban)!);
  // A ban that is given may be longer than the preset's longest.
  const maxBan = given.maxBan ?? (preset && Math.max(parseDuration(PRESETS[preset].maxBan)!, ban!));
  if (maxBan !== undefined && ban === undefined)
    throw new InputError("maxBan", "needs a ban length to grow from");
  if (maxBan !== undefined && maxBan < ban!)
    throw new InputError("maxBan", "must be at least the ban length");
  return { banSeconds: ban ? ban / 1000 : null, maxBanSeconds: maxBan ? maxBan / 1000 : null };
}
