import { parseNetwork, RangeIndex } from "@/lib/address";
import { slot } from "@/lib/runtime/slot";
import { db, type Mirror, type Topic, type Watch } from "@/lib/db";
import { InputError } from "@/lib/errors";

export interface SiteRules {
  watches: Map<string, Watch>;
  allowed: RangeIndex;
}

/** The sites with their watches and allow rules, in memory. */
export class Rulebook implements Mirror {
  #sites = new Map<string, SiteRules>();

  has(siteId: string): boolean {
    return this.#sites.has(siteId);
  }

  site(siteId: string): SiteRules {
    const rules = this.#sites.get(siteId);
    if (!rules) throw new InputError("site", `there is no site "${siteId}"`);
    return rules;
  }

  watch(siteId: string, name: string): Watch {
    const watch = this.site(siteId).watches.get(name);
    if (!watch) throw new InputError("watch", `the site "${siteId}" has no watch "${name}"`);
    return watch;
  }

  async load(): Promise<void> {
    const sites = await db().site.findMany({ include: { watches: true, allowRules: true } });
    this.#sites = new Map(
      sites.map(({ id, watches, allowRules }) => {
        const allowed = new RangeIndex();
        for (const rule of allowRules) {
          allowed.set(parseNetwork(rule.ip)!, rule.id, rule.expiresAt?.getTime() ?? Infinity);
        }
        return [id, { watches: new Map(watches.map((watch) => [watch.name, watch])), allowed }];
      }),
    );
  }

  async apply(changes: { topic: Topic }[]): Promise<void> {
    if (changes.some(({ topic }) => topic === "rules")) await this.load();
  }
}

export const rulebookSlot = slot<Rulebook>("rulebook");
