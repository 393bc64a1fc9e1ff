import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { type Event, Matcher, MOST_EVENTS, type Selector } from "@/lib/events";
import type { OpenReader } from "../choose-format";
import { eventOf, fieldsOf, type LogReader } from "../log-reader";
import type { Sighting } from "../reading";
import { RecentMap } from "../recent-map";
import { Progress } from "./progress";
import { type Answer, requestsFor, type Sender } from "./sender";
import type { Lines, Source, State } from "./source";
import type { StateFile } from "./state-file";

const POLL_MS = 100;
/** With no event to send, how often the server hears of new lines, and how often of none. */
const NEWS_MS = 2000;
const HEARTBEAT_MS = 60_000;
const MOST_READERS = 1000;

export interface Following {
  source: Source;
  openReader: OpenReader;
  sender: Sender;
  /** A pipe has none: it cannot be read again. */
  stateFile: Pick<StateFile, "save"> | undefined;
  saved: State | undefined;
  site: string | undefined;
  /** How the dashboard lists it. */
  follower: { host: string; source: string };
  say: (text: string) => void;
  /** Called once the starting place is saved. */
  started: () => void;
  stop: AbortSignal;
}

/**
 * Sends a source's events until it ends or `stop` says so. Each request is saved, with the place after its lines,
 * before it is sent. So after a crash the very same request goes again, and the server knows it by its `batch`.
 */
export async function follow(following: Following): Promise<void> {
  const { source, openReader, sender, stateFile, saved, site, follower, say, stop } = following;
  const progress = new Progress(say);
  const readers = new RecentMap<LogReader>(MOST_READERS);
  for (const [log, memory] of Object.entries(saved?.readers ?? {}))
    readers.set(log, openReader(progress.tally, memory));
  const stateWith = (unsent: string[]): State => ({
    place: source.place(),
    readers: Object.fromEntries([...readers].map(([log, reader]) => [log, reader.remembered()])),
    unsent,
  });
  const requests = (events: Event[]): string[] => {
    const { lines, unreadable } = progress.tally;
    const status = {
      ...follower,
      lines,
      unreadable,
      events: progress.tally.events,
      lastLineAt: progress.lastLineAt,
    };
    return requestsFor(events, { site, follower: { ...status, ended: source.hasEnded } });
  };

  function sightingsIn({ log, lines }: Lines): Sighting[] {
    const sightings: Sighting[] = [];
    if (!readers.has(log)) readers.set(log, openReader(progress.tally));
    readers.get(log)!.read(lines, 1, (sighting) => sightings.push(sighting));
    if (lines.length > 0) progress.lastLineAt = new Date().toISOString();
    return sightings;
  }

  let told = { at: 0, lines: 0 };
  /** Null unless the server has them all. */
  async function deliver(unsent: string[]): Promise<Pick<Answer, "wanted"> | null> {
    if (unsent.length > 0) told = { at: Date.now(), lines: progress.tally.lines };
    let answer: Answer | null = null;
    for (const body of unsent) {
      answer = await sender.send(body, stop);
      if (!answer) return null;
      progress.answered(answer);
    }
    return answer ?? {};
  }

  stateFile?.save(stateWith(saved?.unsent ?? []));
  following.started();
  if (!(await deliver([...(saved?.unsent ?? []), ...requests([])]))) return;
  let unsent: string[] = [];
  let [isSaved, wasIdle] = [false, false];
  while (!stop.aborted && !source.hasEnded) {
    // The last lines are sent only once the next are in hand, so the answer knows every watch that is older than those.
    const next = source.next();
    const sending = deliver(unsent);
    // A refusal is thrown where it is awaited, below.
    sending.catch(() => undefined);
    // The request leaves first, so that the server counts while the lines are parsed.
    await setImmediate();
    const sightings = next ? sightingsIn(next) : [];
    if (wasIdle && stateFile) progress.checkClock(sightings.at(-1)?.time);
    const waited = performance.now();
    let answer = await sending;
    // Asking what is wanted costs less than sending that many.
    if (answer && !answer.wanted && sightings.length > MOST_EVENTS) answer = await deliver(requests([]));
    if (!answer) return;
    progress.tell();
    wasIdle = next === null && performance.now() - waited < POLL_MS;

    const isDue = Date.now() - told.at > (progress.tally.lines > told.lines ? NEWS_MS : HEARTBEAT_MS);
    unsent = sightings.length > 0 || isDue ? requests(wantedEvents(sightings, answer.wanted)) : [];
    // Lines without events can be read again at no harm, so those are saved only now and then.
    const hasEvents = sightings.length > 0;
    if (hasEvents || isDue || (!next && !isSaved)) stateFile?.save(stateWith(hasEvents ? unsent : []));
    isSaved = !next;
    if (!next) await sleep(POLL_MS);
  }
  if (!(await deliver(unsent))) return;
  stateFile?.save(stateWith([]));
  if (source.hasEnded) await deliver(requests([]));
  progress.tell({ isLast: true });
}

/** Without a fresh word from the server, all of them. */
function wantedEvents(sightings: Sighting[], wanted: Selector[] | undefined): Event[] {
  const matcher = wanted && new Matcher(wanted, (selector) => selector);
  return sightings
    .filter((sighting) => !matcher || matcher.match(sighting.kind, fieldsOf(sighting)).length > 0)
    .map((sighting) => eventOf(sighting));
}
