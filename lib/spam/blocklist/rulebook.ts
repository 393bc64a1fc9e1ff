import { parseNetwork } from "@/lib/address";
import { slot } from "@/lib/runtime/slot";
import { eachRow } from "@/lib/db/each-row";
import { type AllowRule, db, type Mirror, type Pass, type Site, type Topic, type Watch } from "@/lib/db";
import { InputError } from "@/lib/errors";
import { Holes } from "./holes";

export interface SiteRules {
  watches: Map<string, Watch>;
  holes: Holes;
}

/** The sites with their watches, allow rules and passes, in memory. */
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

  /** In pages, so that the gate goes on answering from the old rules however many there are. */
  async load(): Promise<void> {
    const sites = new Map<string, SiteRules>();
    await eachRow(
      (page, last?: Site & { watches: Watch[] }) =>
        db().site.findMany({ ...page, where: { id: { gt: last?.id ?? "" } }, include: { watches: true } }),
      ({ id, watches }) =>
        sites.set(id, {
          watches: new Map(watches.map((watch) => [watch.name, watch])),
          holes: new Holes(),
        }),
    );
    await eachRow(
      (page, last?: AllowRule) => db().allowRule.findMany({ ...page, where: { id: { gt: last?.id ?? 0 } } }),
      ({ id, siteId, ip, expiresAt }) =>
        sites.get(siteId)?.holes.addAllowRule(parseNetwork(ip)!, id, expiresAt?.getTime() ?? Infinity),
    );
    await eachRow(
      (page, last?: Pass) => db().pass.findMany({ ...page, where: { id: { gt: last?.id ?? 0 } } }),
      ({ siteId, rangeKey, reportId }) => sites.get(siteId)?.holes.addPass(rangeKey, reportId),
    );
    this.#sites = sites;
  }

  async apply(changes: { topic: Topic }[]): Promise<void> {
    if (changes.some(({ topic }) => topic === "rules")) await this.load();
  }
}

export const rulebookSlot = slot<Rulebook>("rulebook");
