import { z } from "zod";
import { covers, formatNetwork, type Network, specialSpace } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { settings } from "@/lib/config/settings";
import { WRITE_WAIT_MS } from "@/lib/db/driver";
import { isInputError, UnavailableError } from "@/lib/errors";
import { MOST_EVENTS, type Selector } from "@/lib/events";
import { MINUTE } from "@/lib/runtime/job";
import { raiseWarning } from "@/lib/runtime/warnings";
import { type Auth, siteOf } from "@/policies";
import type { Cast } from "../attempts/cast";
import { isFailure, tryToCount } from "../attempts/try-to-count";
import { rulebookSlot } from "../blocklist/rulebook";
import { followerInput, recordFollower } from "../followers/record-follower";
import { type Counted, once } from "./batches";
import { matchingWatches, selectorsOf } from "./matching-watches";
import { type PostedEvent, readEvent } from "./read-input";

export const eventsInput = z.object({
  site: field.optional(field.slug),
  batch: field.optional(field.requiredText(200)),
  events: z
    .array(z.unknown(), "must be a list of events")
    .max(MOST_EVENTS, `must be at most ${MOST_EVENTS} events`),
  follower: followerInput.optional(),
});

export interface EventsResult {
  /** Events that were understood. */
  accepted: number;
  /** Of those, how many counted on a watch. */
  counted: number;
  /** New reports. */
  filed: number;
  rejected: { index: number; reason: string }[];
  /** For a follower: what the site's watches pick, so that it can leave the rest out. */
  wanted?: Selector[] | undefined;
}

/** Few enough attempts that the gate is not held up behind them, and that they leave room in the store. */
const AT_ONCE = 1000;

/** Counts each event on the watches that match it. One that is bad fails alone. */
export async function countEvents(auth: Auth, input: z.output<typeof eventsInput>): Promise<EventsResult> {
  const { siteId } = await auth.authorize("attempt.cast", {
    siteId: siteOf(auth, input.site),
    ownWatch: false,
  });
  rulebookSlot.get().site(siteId);
  const rejected: EventsResult["rejected"] = [];
  const casts: [index: number, cast: Cast][] = [];
  let unseen: Network | undefined;
  let visitor: Network | undefined;
  input.events.forEach((given, index) => {
    let event: PostedEvent;
    try {
      event = readEvent(given);
    } catch (error) {
      if (!isInputError(error)) throw error;
      return void rejected.push({ index, reason: error.message });
    }
    visitor = event.address;
    if (isNoVisitor(event.address)) return void (unseen = event.address);
    for (const watch of matchingWatches(siteId, event.kind, event.fields))
      casts.push([index, { watch, ...event }]);
  });
  if (unseen) warnOfProxy(siteId, unseen);

  const callerId = auth.context.subject!.id;
  const batch = input.batch === undefined ? undefined : `${siteId} ${callerId} ${input.batch}`;
  const [, { counted, filed }] = await Promise.all([
    input.follower && recordFollower(siteId, input.follower, { callerId, visitor }),
    once(casts.length > 0 ? batch : undefined, (done) => countAll(auth, casts, done)),
  ]);
  const result = { accepted: input.events.length - rejected.length, counted, filed, rejected };
  return input.follower ? { ...result, wanted: selectorsOf(siteId) } : result;
}

/** Adds to `done` as it goes, so that a batch that failed half way counts only its other half when it comes again. */
async function countAll(auth: Auth, casts: [number, Cast][], done: Counted): Promise<void> {
  const before = new Set(done.attempts);
  const nameOf = ([index, { watch }]: [number, Cast]): string => `${index} ${watch.name}`;
  const left = before.size === 0 ? casts : casts.filter((one) => !before.has(nameOf(one)));
  for (let start = 0; start < left.length; start += AT_ONCE) {
    const some = left.slice(start, start + AT_ONCE);
    const now = Date.now();
    const outcomes = await Promise.all(
      some.map(async ([, cast]) => tryToCount(auth.context, cast, now, 2 * WRITE_WAIT_MS)),
    );
    outcomes.forEach((outcome, at) => {
      // Trying it again could count it twice, and block someone who stayed under the limit.
      if (outcome === "unanswered") done.attempts.push(nameOf(some[at]!));
      if (typeof outcome !== "object") return;
      done.attempts.push(nameOf(some[at]!));
      done.counted.push(some[at]![0]);
      if (outcome.filed) done.filed++;
    });
    if (outcomes.some(isFailure))
      throw new UnavailableError("Not all events could be counted. Send them again with the same batch.");
  }
}

export function isNoVisitor(address: Network): boolean {
  const { trustedProxies, countPrivate } = settings();
  if (trustedProxies.some((range) => covers(range, address))) return true;
  const space = countPrivate ? null : specialSpace(address);
  return space === "loopback" || space === "private" || space === "link-local" || space === "unspecified";
}

function warnOfProxy(siteId: string, address: Network): void {
  raiseWarning({
    part: `private events ${siteId}`,
    message: `Events of the site "${siteId}" name ${formatNetwork(address)}, a private address or a trusted proxy, and are not counted. The log probably shows a proxy.`,
    advice:
      "Have the server log its visitors' addresses. If these are your visitors, set DOORWARD_COUNT_PRIVATE=true.",
    lapsesMs: 60 * MINUTE,
  });
}
