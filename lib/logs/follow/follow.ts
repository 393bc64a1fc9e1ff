import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { UnavailableError } from "@/lib/errors";
import { type Event, Matcher, MOST_EVENTS, type Selector } from "@/lib/events";
import type { OpenReader } from "../choose-format";
import { eventOf, fieldsOf, type LogReader } from "../log-reader";
import { RecentMap } from "../recent-map";
import { Progress } from "./progress";
import { type Answer, requestsFor, type Sender } from "./sender";
import type { Source, State } from "./source";
import type { StateFile } from "./state-file";
import { POLL_MS, type Step, stepsOf } from "./steps";

/** With no event to send, how often the server hears of new lines, and how often of none. */
const NEWS_MS = 2000;
const HEARTBEAT_MS = 60_000;
const MOST_READERS = 1000;
/** Few enough that what is made of them stays in the processor's cache. */
const LINES_AT_ONCE = 1000;
const LINES_LOST =
  "Stopped while Doorward was away. Standard input cannot be read again, so its last lines may not have counted.";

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
  let place = source.place();
  const stateWith = (unsent: string[]): State => ({
    place,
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

  /** Without word of what is wanted, all of them. */
  function eventsIn({ found, writtenAt }: Step, wanted: Selector[] | undefined): Event[] {
    if (!found) return [];
    const { log, lines } = found;
    if (!readers.has(log)) readers.set(log, openReader(progress.tally));
    const matcher = wanted && new Matcher(wanted, (selector) => selector);
    const events: Event[] = [];
    let lastTime: number | undefined;
    for (let at = 0; at < lines.length; at += LINES_AT_ONCE)
      readers.get(log)!.read(lines.slice(at, at + LINES_AT_ONCE), at + 1, (sighting) => {
        lastTime = sighting.time;
        if (matcher?.match(sighting.kind, fieldsOf(sighting)).length !== 0) events.push(eventOf(sighting));
      });
    if (lines.length > 0) progress.lastLineAt = new Date().toISOString();
    if (stateFile) progress.checkClock(lastTime, writtenAt);
    return events;
  }

  let told = { at: 0, lines: 0 };
  /** Null unless the server has them all. */
  async function deliver(unsent: string[]): Promise<Pick<Answer, "wanted"> | null> {
    if (unsent.length > 0) told = { at: Date.now(), lines: progress.tally.lines };
    let answer: Answer | null = null;
    for (const body of unsent) {
      answer = await sender.send(body, stop);
      if (!answer && !stateFile) throw new UnavailableError(LINES_LOST);
      if (!answer) return null;
      progress.answered(answer);
    }
    return answer ?? {};
  }

  stateFile?.save(stateWith(saved?.unsent ?? []));
  following.started();
  // It reads one step ahead, so the answer by which lines are picked knows every watch that is older than they are.
  const steps = stepsOf(source, stop);
  let step = steps.next().value;
  let answer = await deliver([...(saved?.unsent ?? []), ...requests([])]);
  let unsent: string[] = [];
  let [savedAt, hadLines] = [Date.now(), true];
  while (step && answer) {
    const ahead = steps.next().value;
    // Asking what is wanted costs less than sending that many.
    const asks = unsent.length === 0 && (ahead?.found?.lines.length ?? 0) > MOST_EVENTS;
    const sending = deliver(asks ? requests([]) : unsent);
    // A refusal is thrown where it is awaited, below.
    sending.catch(() => undefined);
    // The request leaves first, so that the server counts while the lines are parsed.
    await setImmediate();
    const events = eventsIn(step, answer.wanted);
    const isDue = Date.now() - told.at > (progress.tally.lines > told.lines ? NEWS_MS : HEARTBEAT_MS);
    unsent = events.length > 0 || isDue ? requests(events) : [];
    answer = await sending;
    if (!answer) return;
    progress.tell();

    place = step.place;
    // Lines without events can be read again at no harm, so those are saved only now and then.
    if (unsent.length > 0 || (step.found ? Date.now() - savedAt > NEWS_MS : hadLines)) {
      stateFile?.save(stateWith(events.length > 0 ? unsent : []));
      savedAt = Date.now();
    }
    hadLines = step.found !== null;
    if (!step.found && !ahead?.found)
      await sleep(POLL_MS, undefined, { signal: stop }).catch(() => undefined);
    step = ahead;
  }
  if (!answer || !(await deliver(unsent))) return;
  stateFile?.save(stateWith([]));
  if (source.hasEnded) await deliver(requests([]));
  progress.tell({ isLast: true });
}
