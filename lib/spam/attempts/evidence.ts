import type { NewAttempt } from "@/lib/db/attempts";
import { type Event, EVENTS_KEPT } from "@/lib/events";
import { type Cast, eventOf } from "./cast";
import { type Held, TIMES_KEPT } from "./store";

/** What a store would hold of these attempts. */
export function heldOf(attempts: NewAttempt[]): Held {
  return {
    times: attempts.slice(-TIMES_KEPT).map(({ now, at = now }) => at),
    events: attempts.slice(-EVENTS_KEPT).flatMap(({ event }) => event?.() ?? []),
  };
}

/** The times and the last events behind a report, oldest first, with those of the attempt that files it. */
export function evidenceOf(cast: Cast, window: NewAttempt, held: Held): { times: number[]; events: Event[] } {
  const { now, windowMs, at = now } = window;
  const timeOf = (event: Event): number => Date.parse(event.at!);
  const byTime = (a: Event, b: Event): number => timeOf(a) - timeOf(b);
  const told = held.events
    .map((json) => JSON.parse(json) as Event)
    .filter((one) => timeOf(one) >= now - windowMs);
  // Of a bare attempt only the time was kept.
  const times = told.length >= EVENTS_KEPT ? [] : [...held.times];
  for (const event of told)
    times.splice(
      Math.max(
        times.findLastIndex((time) => time <= timeOf(event)),
        0,
      ),
      1,
    );
  const bare = times
    .slice(-EVENTS_KEPT)
    .map((time) => eventOf({ watch: cast.watch, address: cast.address }, time));
  const before = [...bare, ...told].sort(byTime).slice(1 - EVENTS_KEPT);
  return {
    times: [...held.times, at].sort((a, b) => a - b).slice(-TIMES_KEPT),
    events: [...before, eventOf(cast, at)].sort(byTime),
  };
}
