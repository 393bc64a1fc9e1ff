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

  /** With `tx`, the attempts are emptied only if the report that they lead to commits. */
  async drain(key: string, window: AttemptWindow, tx?: Client): Promise<number[] | null> {
    if (!tx) return this.driver.write((own) => this.drain(key, window, own));
    const rows = await tx.attempt.findMany({
      where: { key, at: { gte: window.now - window.windowMs } },
      orderBy: { at: "asc" },
      select: { at: true },
    });
    if (rows.length < window.limit) return null;
    await tx.attempt.deleteMany({ where: { key } });
    return rows.map(({ at }) => Number(at));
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
