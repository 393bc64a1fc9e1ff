import type { NewAttempt } from "@/lib/db/attempts";
import type { AttemptWindow } from "@/lib/kit/config";
import { RecentEvents } from "./recent-events";
import { type Store, TIMES_KEPT } from "./store";

interface Entry {
  /** In order. Those before `first` have left the window, and are cut off when they are half of all. */
  times: number[];
  first: number;
  windowMs: number;
  /** Under `--distinct`: when each value was counted. */
  values: Map<string, number> | undefined;
}

/** A late attempt is put in its place among this many, and otherwise takes the time of the earliest of them. */
const SORTED_AMONG = 1000;

/**
 * Counts in this process. It holds at most `maxKeys` keys and about `maxAttempts` attempts, in two generations:
 * when the young one has its half of either the old one is dropped, so a flood of new addresses pushes out the
 * idle keys and never a busy one.
 */
export class MemoryAttemptStore implements Store {
  readonly shared = false;
  readonly distinct = true;
  #young = new Map<string, Entry>();
  #old = new Map<string, Entry>();
  /** Added to the young generation, which is at least what it holds. */
  #youngAttempts = 0;
  readonly #events = new RecentEvents();

  constructor(
    private readonly maxKeys = 200_000,
    private readonly maxAttempts = 4_000_000,
  ) {}

  get size(): number {
    return this.#young.size + this.#old.size;
  }

  record(key: string, attempt: NewAttempt): number | null {
    const { limit, windowMs, now, at = now, value } = attempt;
    if (limit === 0) return null;
    const entry =
      this.#find(key, attempt) ?? this.#keep(key, { times: [], first: 0, windowMs, values: undefined });
    const held = entry.times.length - entry.first;
    if (value !== undefined && (entry.values?.get(value) ?? -Infinity) >= now - windowMs)
      return Math.min(held, limit);
    if (held >= limit) return null;
    insert(entry, at);
    if (value !== undefined) (entry.values ??= new Map()).set(value, at);
    this.#events.add(key, attempt);
    if (++this.#youngAttempts > this.maxAttempts / 2) this.#age();
    return held + 1;
  }

  drain(key: string, window: AttemptWindow): number[] | null {
    const entry = this.#find(key, window);
    if (!entry || entry.times.length - entry.first < window.limit) return null;
    this.#young.delete(key);
    return entry.times.slice(Math.max(entry.first, entry.times.length - TIMES_KEPT));
  }

  takeEvents(key: string): string[] {
    return this.#events.take(key);
  }

  countSince(key: string, since: number): number {
    const { times = [], first = 0 } = this.#young.get(key) ?? this.#old.get(key) ?? {};
    let start = first;
    while (times[start]! < since) start++;
    return times.length - start;
  }

  forget(key: string): void {
    this.#young.delete(key);
    this.#old.delete(key);
    this.#events.take(key);
  }

  prune(now: number): void {
    this.#events.prune(now);
    for (const generation of [this.#old, this.#young]) {
      for (const [key, { times, windowMs }] of generation) {
        if ((times.at(-1) ?? -Infinity) < now - windowMs) generation.delete(key);
      }
    }
    this.#youngAttempts = 0;
    for (const { times, first } of this.#young.values()) this.#youngAttempts += times.length - first;
  }

  /** The key's entry, less the attempts that have left the window. */
  #find(key: string, { now, windowMs }: AttemptWindow): Entry | undefined {
    let entry = this.#young.get(key);
    if (!entry) {
      entry = this.#old.get(key);
      if (!entry) return undefined;
      this.#old.delete(key);
      this.#keep(key, entry);
    }
    entry.windowMs = windowMs;
    if (entry.times[entry.first]! < now - windowMs) slide(entry, now - windowMs);
    return entry;
  }

  #keep(key: string, entry: Entry): Entry {
    if (this.#young.size >= this.maxKeys / 2 || this.#youngAttempts >= this.maxAttempts / 2) this.#age();
    this.#young.set(key, entry);
    this.#youngAttempts += entry.times.length - entry.first;
    return entry;
  }

  #age(): void {
    this.#old = this.#young;
    this.#young = new Map();
    this.#youngAttempts = 0;
  }
}

function insert({ times, first }: Entry, at: number): void {
  let place = times.length;
  const earliest = Math.max(first, place - SORTED_AMONG);
  while (place > earliest && times[place - 1]! > at) place--;
  if (place === times.length) times.push(at);
  else times.splice(place, 0, place > first ? Math.max(at, times[place - 1]!) : at);
}

function slide(entry: Entry, start: number): void {
  while (entry.times[entry.first]! < start) entry.first++;
  if (entry.first * 2 < entry.times.length) return;
  entry.times = entry.times.slice(entry.first);
  entry.first = 0;
  for (const [value, at] of entry.values ?? []) if (at < start) entry.values!.delete(value);
}
