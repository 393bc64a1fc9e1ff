import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import type { AttemptRow, NewAttempt } from "@/lib/db/attempts";
import { deleteUnder, rowsUnder } from "@/lib/db/bulk";
import type { Client, Driver } from "@/lib/db/driver";
import { grouped } from "@/lib/db/grouped";
import { MOST_EVENTS } from "@/lib/events";
import type { AttemptWindow } from "@/lib/kit/config";
import { type Held, type Store, TIMES_KEPT } from "./store";

const PRUNED_AT_ONCE = 5000;
const TABLES = ["attempt", "attemptEvent"] as const;

type Row = [at: number, count: number, nonce: number, event: string | null];

/** Both tables have a key and an expiry, so the type of one serves for the other. */
const tableOf = (client: Client, name: (typeof TABLES)[number]): Client["attempt"] =>
  client[name] as Client["attempt"];

/** Counts in the database. Attempts that arrive together, such as a request's events, are committed together. */
export class DatabaseAttemptStore implements Store {
  readonly shared = true;
  readonly distinct = true;
  readonly #record: (attempt: AttemptRow) => Promise<number | null>;

  constructor(private readonly driver: Driver) {
    this.#record = grouped((attempts) => driver.recordAttempts(attempts), MOST_EVENTS);
  }

  record(key: string, attempt: NewAttempt): Promise<number | null> {
    return this.#record({ key, ...attempt });
  }

  async drain(key: string, window: AttemptWindow): Promise<number[] | null> {
    return (await this.driver.write((tx) => this.drainAll(tx, [{ key, window }])))[0]?.times ?? null;
  }

  /** `drainAll` has taken them. */
  takeEvents(): string[] {
    return [];
  }

  /** `drain` for distinct keys. Their attempts are emptied only if the reports that they lead to commit. */
  async drainAll(tx: Client, asked: { key: string; window: AttemptWindow }[]): Promise<(Held | null)[]> {
    const keys = asked.map(({ key }) => key);
    const rows = await rowsUnder<Row>(tx, "Attempt", keys, ["at", "count", "nonce", "event"]);
    const drained = asked.map(({ key, window: { now, windowMs, limit } }) => {
      const held = (rows.get(key) ?? []).filter(([at]) => at >= now - windowMs).sort(([a], [b]) => a - b);
      if (held.reduce((sum, [, count]) => sum + count, 0) < limit) return null;
      return held
        .flatMap(([at, count]) => Array<number>(Math.min(count, TIMES_KEPT)).fill(at))
        .slice(-TIMES_KEPT);
    });
    const full = keys.filter((_, index) => drained[index] !== null);
    const events = await rowsUnder<[number, string]>(tx, "AttemptEvent", full, ["nonce", "event"]);
    await this.forgetAll(tx, full);
    return drained.map((times, index) => {
      const key = keys[index]!;
      const inRows = (rows.get(key) ?? []).map(([, , nonce, event]) => [nonce, event] as const);
      const own = [...inRows, ...(events.get(key) ?? [])].sort(([a], [b]) => a - b);
      return times && { times, events: own.flatMap(([, event]) => event ?? []) };
    });
  }

  async countSince(key: string, since: number): Promise<number> {
    const where = { key, at: { gte: since } };
    return (await this.driver.reader.attempt.aggregate({ where, _sum: { count: true } }))._sum.count ?? 0;
  }

  async forget(key: string): Promise<void> {
    await this.driver.write((tx) => this.forgetAll(tx, [key]));
  }

  async forgetAll(tx: Client, keys: string[]): Promise<void> {
    await deleteUnder(tx, "Attempt", keys);
    await deleteUnder(tx, "AttemptEvent", keys);
  }

  async prune(now: number): Promise<void> {
    const due = { expiresAt: { lt: now } };
    for (const name of TABLES) {
      const table = tableOf(this.driver.reader, name);
      while (await table.findFirst({ where: due, select: { nonce: true } })) {
        const edge = await table.findFirst({
          where: due,
          orderBy: { expiresAt: "asc" },
          skip: PRUNED_AT_ONCE,
          select: { expiresAt: true },
        });
        const where = edge ? { expiresAt: { lte: edge.expiresAt } } : due;
        await this.driver.write((tx) => tableOf(tx, name).deleteMany({ where }));
        await yieldToEventLoop();
      }
    }
  }
}
