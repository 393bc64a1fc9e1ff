// What the front has answered and counted since the dashboard's process last took it. Adding is a few additions, and
// whatever costs more (places, paths, the database) is done over there: see save-counts.ts.
import type { Network } from "@/lib/address";
import { inFront } from "@/lib/runtime/in-front";
import { MINUTE } from "@/lib/runtime/job";
import { slot } from "@/lib/runtime/slot";
import type { Cast } from "../attempts/cast";
import { findBlock } from "../blocklist/effective";
import { Closest, type Count } from "./closest";
import { Sample } from "./sample";

export const LONGEST_PATH = 200;
/** Of a site, while nobody takes them. Beyond it the oldest minutes are lost. */
const MOST_ROWS = 5000;
/** Copying them to the other process holds up the gate. */
const TAKEN_AT_ONCE = 1000;

export interface MinuteCounts {
  minute: number;
  /** Empty for requests and refusals. */
  watch: string;
  requests: number;
  refusals: number;
  attempts: number;
}

/** A refusal or an attempt. */
export interface Hit {
  address: Network;
  path: string | undefined;
  refused: boolean;
  minute: number;
}

export interface SiteCounts {
  siteId: string;
  rows: MinuteCounts[];
  hits: Hit[];
  /** How many hits each of the sample stands for. */
  weight: number;
  closest: Map<string, Count>;
  crossed: string[];
}

class SiteCounters {
  readonly rows: MinuteCounts[] = [];
  readonly hits = new Sample<Hit>();
  readonly closest = new Closest();
  readonly #newest = new Map<string, MinuteCounts>();

  row(watch: string, now: number): MinuteCounts {
    const minute = Math.floor(now / MINUTE);
    let row = this.#newest.get(watch);
    if (row?.minute === minute) return row;
    this.#newest.set(watch, (row = { minute, watch, requests: 0, refusals: 0, attempts: 0 }));
    if (this.rows.push(row) > MOST_ROWS) this.rows.shift();
    return row;
  }

  hit(address: Network, path: string | undefined, refused: boolean, minute: number): void {
    const place = this.hits.place();
    if (place >= 0) this.hits.items[place] = { address, path: path && shortened(path), refused, minute };
  }
}

/** A copy, since a slice would keep all of a long text in memory. */
function shortened(path: string): string {
  return path.length <= LONGEST_PATH ? path : Buffer.from(path.slice(0, LONGEST_PATH + 1)).toString();
}

export class Counters {
  readonly #sites = new Map<string, SiteCounters>();

  #of(siteId: string): SiteCounters {
    let site = this.#sites.get(siteId);
    if (!site) this.#sites.set(siteId, (site = new SiteCounters()));
    return site;
  }

  /** A question about a visitor, to the gate or the check. */
  request(siteId: string, address: Network, path: string | undefined, refused: boolean, now: number): void {
    const site = this.#of(siteId);
    const row = site.row("", now);
    row.requests++;
    if (!refused) return;
    row.refusals++;
    site.hit(address, path, true, row.minute);
  }

  attempt({ watch, address, fields }: Cast, now: number): void {
    const site = this.#of(watch.siteId);
    const row = site.row(watch.name, now);
    row.attempts++;
    site.hit(address, fields?.path, false, row.minute);
  }

  /** The window under `key` holds this many attempts now. */
  held(cast: Cast, network: Network, key: string, attempts: number, now: number): void {
    const { siteId, name, limit, windowSeconds, countBy } = cast.watch;
    if (attempts * 2 < limit) return;
    const { closest } = this.#of(siteId);
    const share = attempts / limit;
    // Those who go on while they are blocked would crowd out the others.
    if (!closest.wants(key, share) || findBlock(siteId, cast.address, now)) return;
    const abuserId = countBy === "abuser" ? cast.abuserId : undefined;
    const at = cast.at ?? now;
    closest.set(key, {
      watch: name,
      network,
      abuserId,
      attempts,
      share,
      at,
      expiresAt: at + windowSeconds * 1000,
    });
  }

  crossed(siteId: string, key: string): void {
    this.#of(siteId).closest.cross(key);
  }

  /** The counts of some sites, those first that have waited longest, and how many sites are left. */
  take(): { taken: SiteCounts[]; left: number } {
    const taken: SiteCounts[] = [];
    let size = 0;
    for (const [siteId, { rows, hits, closest }] of this.#sites) {
      if (size >= TAKEN_AT_ONCE) break;
      this.#sites.delete(siteId);
      size += 10 + rows.length + hits.items.length + closest.counts.size;
      const weight = hits.offered / (hits.items.length || 1);
      taken.push({
        siteId,
        rows,
        hits: hits.items,
        weight,
        closest: closest.counts,
        crossed: [...closest.crossed],
      });
    }
    return { taken, left: this.#sites.size };
  }
}

export const countersSlot = slot<Counters>("counters");

export const takeCounts = inFront("take the counts", () => countersSlot.get().take());
