// A bouncer keeps no cursor, so the server keeps one for each key and client address.
import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { z } from "zod";
import * as field from "@/lib/config/fields";
import { db } from "@/lib/db";
import { MINUTE } from "@/lib/runtime/job";
import { raiseWarning } from "@/lib/runtime/warnings";
import type { Ends } from "@/lib/spam/blocklist/effective";
import type { StoredBlocks } from "@/lib/spam/blocklist/stored-blocks";
import { type Auth, siteOf } from "@/policies";
import { enforcerId, type Puller, savePull } from "../enforcers/record-pull";
import { type FeedPage, readFeed } from "../feed/read-feed";
import { crossersOf } from "./crossers";
import { decisionOf } from "./decisions";

export const streamInput = z.object({ site: field.optional(field.slug), startup: z.string().optional() });

/** The rest waits for the next pull. */
const MOST_CHANGES = 100_000;
/** How long after its end a bouncer has surely let go of a ban. */
const LET_GO_MS = 2000;

/** The JSON of `{new, deleted}`, in pieces. The bouncer's place moves on only with the last. */
export async function streamDecisions(
  auth: Auth,
  { site, startup }: z.output<typeof streamInput>,
  puller: Puller,
): Promise<AsyncGenerator<string>> {
  const { siteId } = await auth.authorize("address.list", { siteId: siteOf(auth, site) });
  const seenAt = new Date();
  const id = enforcerId(auth, siteId, "bouncer", puller);
  const known = startup === "true" ? null : await db().enforcer.findUnique({ where: { id } });
  const first = await readFeed(siteId, known?.cursor ?? undefined);
  const save = (cursor: string): Promise<void> =>
    savePull(auth, siteId, "bouncer", puller, { seenAt, cursor });
  if (known && !first.reset)
    return changes(first, await outlasting(first.blocks, known.seenAt, seenAt), save);
  if (known)
    raiseWarning({
      part: `bouncer ${id}`,
      message: `The bouncer at ${puller.ip} was away too long to be told which blocks of the site "${siteId}" were lifted.`,
      advice: "Restart the bouncer.",
      lapsesMs: 24 * 60 * MINUTE,
    });
  return (async function* () {
    yield '{"new":[';
    await save(yield* allDecisions(first));
    yield '],"deleted":[]}';
  })();
}

/** The items of a JSON array, from the first page of a copy. Gives the cursor at the copy's end. */
export async function* allDecisions(first: FeedPage, size?: number): AsyncGenerator<string, string> {
  const sent = new Set<string>();
  for (let page = first, comma = ""; ;) {
    const { blocks, keys } = page;
    const crossers = await crossersOf(keys, blocks);
    // An address that crossed, or a piece beside a hole, can come up again on a later page.
    const fresh = [...new Map([...page.ends, ...crossers])].filter(
      ([key, end]) => end !== null && !sent.has(key),
    );
    for (const [key] of fresh) if (crossers.has(key) || key > page.upTo) sent.add(key);
    if (fresh.length > 0) {
      yield comma + JSON.stringify(fresh.map(([key, end]) => decisionOf(key, end, Date.now()))).slice(1, -1);
      comma = ",";
    }
    if (!page.copying) return page.cursor;
    await yieldToEventLoop();
    page = await readFeed(blocks.siteId, page.cursor, size);
  }
}

async function* changes(
  first: FeedPage,
  ends: Ends,
  save: (cursor: string) => Promise<void>,
): AsyncGenerator<string> {
  let page = first;
  for (;;) {
    for (const [key, end] of [...page.ends, ...(await crossersOf(page.keys, page.blocks))])
      ends.set(key, end);
    if (!page.more || ends.size >= MOST_CHANGES) break;
    await yieldToEventLoop();
    page = await readFeed(page.blocks.siteId, page.cursor);
  }
  const listOf = (deleted: boolean): object[] =>
    [...ends]
      .filter(([, end]) => (end === null) === deleted)
      .map(([key, end]) => decisionOf(key, end, Date.now()));
  const text = JSON.stringify({ new: listOf(false), deleted: listOf(true) });
  await save(page.cursor);
  yield text;
}

/**
 * The nftables bouncer ignores a second, longer ban of a value that it holds. So a block is sent again once an
 * earlier end that a bouncer may have been given has passed.
 */
async function outlasting(blocks: StoredBlocks, lastPull: Date, thisPull: Date): Promise<Ends> {
  const { siteId } = blocks;
  const passed = { gt: new Date(+lastPull - LET_GO_MS), lte: new Date(+thisPull - LET_GO_MS) };
  const moved = await db().blockChange.findMany({ where: { formerEnd: passed } });
  const ended = await db().spamReport.findMany({
    where: { status: { in: ["cleared", "expired"] }, expiresAt: passed, source: { not: "import" } },
    select: { siteId: true, rangeKey: true },
  });
  const keys = blocks.withPieces([
    ...moved.flatMap((entry) => (entry.siteId === siteId ? entry.ranges.split(" ") : [])),
    ...ended.flatMap((report) => (report.siteId === siteId ? report.rangeKey : [])),
  ]);
  const ends = [...(await blocks.endsOf(keys)), ...(await crossersOf(keys, blocks))];
  return new Map(ends.filter(([, end]) => end !== null));
}
