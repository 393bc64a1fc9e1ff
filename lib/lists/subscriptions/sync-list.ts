import { setImmediate as yieldToEventLoop, setTimeout as sleep } from "node:timers/promises";
import type { z } from "zod";
import { audit } from "@/lib/audit/record";
import * as field from "@/lib/config/fields";
import { type Prisma, type Subscription, transaction } from "@/lib/db";
import { isDoorwardError, UnavailableError } from "@/lib/errors";
import { MINUTE, SECOND } from "@/lib/runtime/job";
import { log } from "@/lib/runtime/log";
import type { Auth } from "@/policies";
import { chunksOf } from "../imports/sift";
import { SkippedLines } from "../imports/skipped-lines";
import { SortedSpool } from "../imports/sorted-spool";
import type { Stage } from "../imports/stage-list";
import { applyList, type Changes } from "./apply-list";
import { fetchList } from "./fetch-list";
import { byListName, findList } from "./find-lists";
import { withHold } from "./hold";

/** Publishers ban those who come more often. */
const RETRY_MS = 60 * MINUTE;

export const syncInput = byListName.extend({ force: field.optional(field.flag) });

export type Synced = Pick<Subscription, "entries" | "skipped" | "firstSkip"> & {
  /** Null when the server said that the list had not changed. */
  changes: Changes | null;
};

interface SyncOptions {
  /** Asks for the whole list, and takes it however much it has shrunk. */
  force?: boolean | undefined;
  signal?: AbortSignal;
}

/** Fetches a list now, after any fetch that is under way. */
export async function syncList(auth: Auth, input: z.output<typeof syncInput>): Promise<Synced> {
  for (; ; await sleep(250)) {
    const { id } = await auth.authorize("subscription.manage", await findList(auth, input));
    const synced = await withHold({ id }, (list) => syncHeld(auth, list, input));
    if (synced) return synced;
  }
}

/** A failure is kept on the list, where it makes a warning, and thrown. */
export async function syncHeld(auth: Auth, list: Subscription, options: SyncOptions): Promise<Synced> {
  const stage: Stage = {
    siteId: list.siteId,
    now: Date.now(),
    candidates: new SortedSpool(),
    skipped: new SkippedLines(),
    closedWatches: [],
    blocksOnly: true,
  };
  try {
    return await update(auth, list, stage, options);
  } catch (error) {
    if (options.signal?.aborted) throw error;
    if (!isDoorwardError(error)) log().error({ err: error, list: list.name }, "A list could not be updated");
    const lastError = isDoorwardError(error) ? error.message : "The log has the cause.";
    const dueAt = new Date(Date.now() + Math.min(list.everySeconds * SECOND, RETRY_MS));
    await save(list, { lastError, dueAt, shrankTo: error instanceof Shrunk ? error.entries : null });
    throw new UnavailableError(`The list ${list.name} was not updated. ${lastError}`);
  } finally {
    await Promise.all([stage.candidates.close(), stage.skipped.close()]);
  }
}

class Shrunk extends UnavailableError {
  constructor(
    readonly entries: number,
    before: number,
  ) {
    super(
      `It shrank by more than half, from ${before.toLocaleString("en-US")} entries to ${entries.toLocaleString("en-US")}. If that is right, accept it in the dashboard or sync with --force.`,
    );
  }
}

async function update(
  auth: Auth,
  list: Subscription,
  stage: Stage,
  { force, signal }: SyncOptions,
): Promise<Synced> {
  const unconditional = { etag: null, lastModified: null };
  const succeeded = (): Prisma.SubscriptionUpdateManyMutationInput => ({
    lastError: null,
    shrankTo: null,
    syncedAt: new Date(),
    dueAt: new Date(Date.now() + list.everySeconds * SECOND),
  });
  const fetched = await fetchList(force ? { ...list, ...unconditional } : list, stage, signal);
  if (!fetched) {
    await save(list, succeeded());
    return { entries: list.entries, skipped: list.skipped, firstSkip: list.firstSkip, changes: null };
  }

  const { entries, relative } = await survey(stage);
  if (entries === 0)
    throw new UnavailableError(`It has no entries. ${(await firstSkipOf(stage)) ?? ""}`.trim());
  if (entries * 2 < list.entries && !force) throw new Shrunk(entries, list.entries);
  // If the work is cut off, the reports match neither version of the list.
  await save(list, unconditional);
  const { format, ...validators } = fetched;
  const changes = await applyList(list, stage, format, signal);
  const facts = { entries, skipped: stage.skipped.count, firstSkip: await firstSkipOf(stage) };
  // An end such as "4h" counts from the fetch, so it must be renewed even though the list has not changed.
  await save(list, { ...facts, ...succeeded(), ...(!relative && validators) });
  if (changes.added + changes.lifted > 0) {
    const details = { name: list.name, ...changes, ...(force && { force }) };
    const event = {
      action: "subscription.sync",
      siteId: list.siteId,
      target: `subscription:${list.id}`,
      details,
    };
    await transaction((tx) => audit(tx, auth.context, event));
  }
  return { ...facts, changes };
}

async function survey(stage: Stage): Promise<{ entries: number; relative: boolean }> {
  const found = { entries: 0, relative: false };
  for await (const { candidates } of chunksOf(stage)) {
    found.entries += candidates.length;
    found.relative ||= candidates.some(({ relative }) => relative);
    await yieldToEventLoop();
  }
  return found;
}

async function firstSkipOf({ skipped }: Stage): Promise<string | null> {
  const [first] = await skipped.first(1);
  return first ? `Line ${first.line}: ${first.reason}` : null;
}

async function save(
  { id, heldBy }: Subscription,
  data: Prisma.SubscriptionUpdateManyMutationInput,
): Promise<void> {
  await transaction((tx) => tx.subscription.updateMany({ where: { id, heldBy }, data }));
}
