import { withDeadline } from "@/lib/errors/deadline";
import { clearWarning, raiseWarning } from "@/lib/runtime/warnings";
import { insertRows } from "./bulk";
import type { Client } from "./driver";
import type { Change } from "./generated/sqlite/client";
import { Queue } from "./queue";

/**
 * - `range`: the reports on one range; the subject is the site and the range key.
 * - `reports`: too many reports to name.
 * - `journal`: only the journal of blocks has grown.
 * - `rules`: sites, watches or allow rules.
 * - `access`: keys or roles.
 * - `attempts`: the attempts under one key are to be forgotten.
 */
export type Topic = "range" | "reports" | "journal" | "rules" | "access" | "attempts";

export const CHANGES_KEPT_MS = 3_600_000;
const PAGE = 2000;

/** Something in memory that mirrors the database. */
export interface Mirror {
  /** Reads everything. */
  load(): Promise<void>;
  /** Reads again what these changes name. It may be told of a change twice. */
  apply(changes: { topic: Topic; subject: string }[]): Promise<void>;
}

/** Tells every instance, this one included, what to read again once `tx` commits. */
export async function announce(tx: Client, topic: Topic, subjects: string[] = [""]): Promise<void> {
  const createdAt = new Date();
  await insertRows(
    tx,
    "Change",
    subjects.map((subject) => ({ topic, subject, createdAt })),
  );
}

/**
 * Follows the Change table. Sequence numbers can commit out of order, which would make a reader skip one;
 * here they cannot, because each is drawn and committed under the installation's one write lock.
 */
export class ChangeFeed {
  readonly #turns = new Queue();
  #waiting: Promise<void> | undefined;
  /** The last change that was applied. */
  #seen: Pick<Change, "id" | "createdAt"> | null = null;
  #caughtUpAt = 0;

  constructor(
    private readonly reader: Client,
    private readonly mirrors: Mirror[],
    private readonly deadlineMs: number,
  ) {}

  /** How long ago memory was last known to match the database. */
  get lagMs(): number {
    return Date.now() - this.#caughtUpAt;
  }

  /** The number of the last change that was applied. */
  get position(): number {
    return Number(this.#seen?.id ?? 0);
  }

  async load(): Promise<void> {
    const last = await this.reader.change.findFirst({ orderBy: { id: "desc" } });
    for (const mirror of this.mirrors) await mirror.load();
    this.#seen = last;
    this.#caughtUpAt = Date.now();
  }

  /** Applies all that was committed before the call. A failure is a warning: what is in memory goes on serving. */
  async catchUp(): Promise<void> {
    this.#waiting ??= this.#turns.run(() => {
      this.#waiting = undefined;
      return this.#read();
    });
    try {
      await withDeadline(this.#waiting, this.deadlineMs, "The database");
      clearWarning("database");
    } catch (error) {
      raiseWarning(
        {
          part: "database",
          message: "The database does not answer. Existing blocks and keys still hold.",
          advice: "Run `doorward doctor`, which names the cause.",
        },
        error,
      );
    }
  }

  /** Resolves once no read is under way. */
  idle(): Promise<void> {
    return this.#turns.run(() => undefined);
  }

  async #read(): Promise<void> {
    for (let more = true; more;) {
      const seen = this.#seen;
      const rows = await this.reader.change.findMany({
        where: { id: { gte: seen?.id ?? 0 } },
        orderBy: { id: "asc" },
        take: PAGE,
      });
      more = rows.length === PAGE;
      // Gone: what followed may have been pruned during an outage, or the database was set back to an older state.
      if (seen && !isSame(rows.shift(), seen)) return this.load();
      const changes = rows.map(({ topic, subject }) => ({ topic: topic as Topic, subject }));
      if (changes.length > 0) for (const mirror of this.mirrors) await mirror.apply(changes);
      this.#seen = rows.at(-1) ?? seen;
    }
    this.#caughtUpAt = Date.now();
  }
}

function isSame(row: Change | undefined, seen: Pick<Change, "id" | "createdAt">): boolean {
  return row?.id === seen.id && row.createdAt.getTime() === seen.createdAt.getTime();
}
