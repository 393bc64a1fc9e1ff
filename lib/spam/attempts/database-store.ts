import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import type { AttemptRow, Client, Driver } from "@/lib/db/driver";
import { grouped } from "@/lib/db/grouped";
import type { AttemptStore, AttemptWindow } from "@/lib/kit/config";

const PRUNED_AT_ONCE = 5000;

/** Counts in the database. Attempts that arrive together are committed together. */
export class DatabaseAttemptStore implements AttemptStore {
  readonly shared = true;
  readonly #record: (attempt: AttemptRow) => Promise<number | null>;

  constructor(private readonly driver: Driver) {
    this.#record = grouped((attempts) => driver.recordAttempts(attempts));
  }

  record(key: string, { limit, windowMs, now }: AttemptWindow): Promise<number | null> {
    return this.#record({ key, limit, windowMs, now });
  }

  async drain(key: string, window: AttemptWindow): Promise<number[] | null> {
    return (await this.driver.write((tx) => this.drainAll(tx, [{ key, window }])))[0]!;
  }

  /** `drain` for distinct keys. Their attempts are emptied only if the reports that they lead to commit. */
  async drainAll(tx: Client, asked: { key: string; window: AttemptWindow }[]): Promise<(number[] | null)[]> {
    if (asked.length === 0) return [];
    const times = new Map(asked.map(({ key }) => [key, [] as number[]]));
    const where = { key: { in: [...times.keys()] } };
    for (const { key, at } of await tx.attempt.findMany({ where, select: { key: true, at: true } }))
      times.get(key)!.push(Number(at));
    const drained = asked.map(({ key, window: { now, windowMs, limit } }) => {
      const held = times.get(key)!.filter((at) => at >= now - windowMs);
      return held.length < limit ? null : held.sort((a, b) => a - b);
    });
    const full = asked.filter((_, index) => drained[index] !== null).map(({ key }) => key);
    if (full.length > 0) await tx.attempt.deleteMany({ where: { key: { in: full } } });
    return drained;
  }

  async forget(key: string): Promise<void> {
    await this.driver.write((tx) => tx.attempt.deleteMany({ where: { key } }));
  }

  async prune(now: number): Promise<void> {
    const due = { expiresAt: { lt: now } };
    const { attempt } = this.driver.reader;
    while (await attempt.findFirst({ where: due, select: { nonce: true } })) {
      const edge = await attempt.findFirst({
        where: due,
        orderBy: { expiresAt: "asc" },
        skip: PRUNED_AT_ONCE,
        select: { expiresAt: true },
      });
      const where = edge ? { expiresAt: { lte: edge.expiresAt } } : due;
      await this.driver.write((tx) => tx.attempt.deleteMany({ where }));
      await yieldToEventLoop();
    }
  }
}
