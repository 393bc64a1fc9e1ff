import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import type { Event } from "@/lib/events";
import type { OpenReader } from "../choose-format";
import { eventOf, type LogReader } from "../log-reader";
import { RecentMap } from "../recent-map";
import { Progress } from "./progress";
import { requestsFor, type Sender } from "./sender";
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

  function eventsIn({ log, lines }: Lines): Event[] {
    const events: Event[] = [];
    if (!readers.has(log)) readers.set(log, openReader(progress.tally));
    readers.get(log)!.read(lines, 1, (sighting) => events.push(eventOf(sighting)));
    if (lines.length > 0) progress.lastLineAt = new Date().toISOString();
    return events;
  }

  let told = { at: 0, lines: 0 };
  /** Whether the server has them all. */
  async function deliver(unsent: string[]): Promise<boolean> {
    if (unsent.length > 0) told = { at: Date.now(), lines: progress.tally.lines };
    for (const body of unsent) {
      const answer = await sender.send(body, stop);
      if (!answer) return false;
      progress.answered(answer);
    }
    return true;
  }

  stateFile?.save(stateWith(saved?.unsent ?? []));
  following.started();
  if (!(await deliver([...(saved?.unsent ?? []), ...requests([])]))) return;
  let sending = Promise.resolve(true);
  let [isSaved, wasIdle] = [false, false];
  while (!stop.aborted && !source.hasEnded) {
    // The next lines are read while the server counts the last.
    const next = source.next();
    const events = next ? eventsIn(next) : [];
    if (wasIdle && stateFile) progress.checkClock(events.at(-1)?.at);
    const waited = performance.now();
    if (!(await sending)) return;
    progress.tell();
    wasIdle = next === null && performance.now() - waited < POLL_MS;

    const isDue = Date.now() - told.at > (progress.tally.lines > told.lines ? NEWS_MS : HEARTBEAT_MS);
    const unsent = events.length > 0 ? requests(events) : [];
    // Lines without events can be read again at no harm, so those are saved only now and then.
    if (unsent.length > 0 || isDue || (!next && !isSaved)) stateFile?.save(stateWith(unsent));
    isSaved = !next;
    sending = deliver(unsent.length === 0 && isDue ? requests([]) : unsent);
    // A refusal is thrown where it is awaited, above.
    sending.catch(() => undefined);
    await (next ? setImmediate() : sleep(POLL_MS));
  }
  if (!(await sending)) return;
  stateFile?.save(stateWith([]));
  if (source.hasEnded) await deliver(requests([]));
  progress.tell({ isLast: true });
}
