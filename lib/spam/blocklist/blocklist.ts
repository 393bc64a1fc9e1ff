import { setImmediate as yieldToEventLoop, setTimeout as sleep } from "node:timers/promises";
import { inFront } from "@/lib/runtime/in-front";
import { slot } from "@/lib/runtime/slot";
import { clearWarning, raiseWarning } from "@/lib/runtime/warnings";
import { announce, type Client, driverSlot, type Mirror, type Topic } from "@/lib/db";
import type { BlockRow } from "@/lib/db/blocks";
import { Queue } from "@/lib/db/queue";
import { UNSETTLED } from "../reports/settled";
import { journalRanges, type ReportedRange } from "./journal";
import { SiteIndex } from "./site-index";

type Indexes = Map<string, SiteIndex>;

const PAGE = 2000;

/** Tells every instance, firewall and bouncer to read again the reports on these ranges. */
export async function announceRanges(tx: Client, reports: ReportedRange[]): Promise<void> {
  const subjects = reports.map(({ siteId, rangeKey }) => `${siteId} ${rangeKey}`);
  await announce(tx, "range", subjects);
  await journalRanges(tx, reports);
}

/** The enforced reports of every site. */
export class Blocklist implements Mirror {
  #indexes: Indexes = new Map();
  /** While a reload runs: the ranges that changed meanwhile, which its pages may have read too early. */
  #touched: Set<string> | undefined;
  #reloading: Promise<void> | undefined;
  #stale = false;
  #closed = false;
  readonly #turns = new Queue();

  index(siteId: string): SiteIndex | undefined {
    return this.#indexes.get(siteId);
  }

  get size(): number {
    return [...this.#indexes.values()].reduce((sum, index) => sum + index.size, 0);
  }

  /** Builds new indexes while the old ones go on serving and taking changes. */
  load(): Promise<void> {
    this.#stale = true;
    return (this.#reloading ??= this.#reloadUntilFresh());
  }

  /** Resolves once no reload is under way. */
  async settled(): Promise<void> {
    await this.#reloading;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.settled();
  }

  async apply(changes: { topic: Topic; subject: string }[]): Promise<void> {
    // Not awaited: a million reports take seconds to read, and a single clear must not wait behind them.
    if (changes.some(({ topic }) => topic === "reports")) void this.load();
    const ranges = new Set(changes.filter(({ topic }) => topic === "range").map(({ subject }) => subject));
    await this.#turns.run(() => {
      for (const range of ranges) this.#touched?.add(range);
      return readRanges(this.#indexes, ranges);
    });
  }

  async #reloadUntilFresh(): Promise<void> {
    do {
      this.#stale = false;
      try {
        await this.#reload();
        clearWarning("blocklist");
      } catch (error) {
        raiseWarning(
          {
            part: "blocklist",
            message: "The block list could not be read again. The one in memory still holds.",
            advice: "Check the database. The log has the cause.",
          },
          error,
        );
        this.#stale = true;
        await sleep(1000);
      }
    } while (this.#stale && !this.#closed);
    this.#reloading = undefined;
  }

  async #reload(): Promise<void> {
    const touched = (this.#touched = new Set<string>());
    const fresh: Indexes = new Map();
    for (let after = 0, more = true; more && !this.#closed;) {
      const page = await driverSlot.get().readBlocks({ hidden: UNSETTLED, after, take: PAGE });
      for (const entry of page) add(fresh, entry);
      after = page.at(-1)?.[0] ?? after;
      more = page.length === PAGE;
      await yieldToEventLoop();
    }
    await this.#turns.run(async () => {
      if (this.#closed) return;
      await readRanges(fresh, touched);
      this.#indexes = fresh;
      this.#touched = undefined;
    });
  }
}

function add(indexes: Indexes, [id, siteId, rangeKey, expiresAt]: BlockRow): void {
  let index = indexes.get(siteId);
  if (!index) indexes.set(siteId, (index = new SiteIndex()));
  index.addReport(rangeKey, id, expiresAt ?? Infinity);
}

async function readRanges(indexes: Indexes, ranges: Set<string>): Promise<void> {
  const bySite = new Map<string, string[]>();
  for (const range of ranges) {
    const [siteId, key] = range.split(" ") as [string, string];
    const keys = bySite.get(siteId) ?? [];
    bySite.set(siteId, keys);
    keys.push(key);
  }
  for (const [siteId, keys] of bySite) {
    while (keys.length > 0) {
      const some = keys.splice(0, 500);
      const entries = await driverSlot.get().readBlocks({ hidden: UNSETTLED, siteId, rangeKeys: some });
      for (const key of some) indexes.get(siteId)?.deleteReports(key);
      for (const entry of entries) add(indexes, entry);
    }
  }
}

/** Only the front has one. */
export const blocklistSlot = slot<Blocklist>("blocklist");

/** Resolves once a change of many reports holds at this instance's gate. */
export const blocklistSettled = inFront("await the block list", () => blocklistSlot.peek()?.settled());
