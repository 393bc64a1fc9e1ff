import type { Network } from "./network";
import { PrefixTable } from "./prefix-table";

export type RangeEntry = { readonly id: number; readonly expiresAt: number };

/**
 * Says which networks cover an address, with one hash lookup for each prefix length in use.
 *
 *     index.set(parseNetwork("192.0.2.0/24"), 7, Infinity);
 *     index.find(parseAddress("192.0.2.9"), Date.now()); // { id: 7, expiresAt: Infinity }
 *
 * An entry is over once `now >= expiresAt`, but keeps its room and counts in `size` until it is deleted.
 */
export class RangeIndex {
  /** Narrowest first. */
  private readonly ipv4: PrefixTable[] = [];
  private readonly ipv6: PrefixTable[] = [];

  get size(): number {
    return [...this.ipv4, ...this.ipv6].reduce((sum, table) => sum + table.size, 0);
  }

  /** The memory that the slots take. */
  get byteLength(): number {
    return [...this.ipv4, ...this.ipv6].reduce((sum, table) => sum + table.byteLength, 0);
  }

  /** Adds an entry, or replaces the one for exactly this network. */
  set(network: Network, id: number, expiresAt: number): void {
    if (id === 0 || id >>> 0 !== id) {
      throw new RangeError(`An id is a whole number from 1 to 4294967295, not ${id}.`);
    }
    if (Number.isNaN(expiresAt)) throw new RangeError("An expiry is a time in ms or Infinity, not NaN.");

    const tables = this.tablesFor(network);
    let table = tables.find(({ prefix }) => prefix === network.prefix);
    if (table === undefined) {
      table = new PrefixTable(network.prefix);
      tables.push(table);
      tables.sort((a, b) => b.prefix - a.prefix);
    }
    table.set(network, id, expiresAt);
  }

  /** When the entry for exactly this network ends, or -Infinity when there is none. */
  expiryOf(network: Network): number {
    const table = this.tablesFor(network).find(({ prefix }) => prefix === network.prefix);
    return table?.expiryOf(network) ?? -Infinity;
  }

  /** The entry for exactly this network, whether or not it is over. */
  get(network: Network): RangeEntry | null {
    const table = this.tablesFor(network).find(({ prefix }) => prefix === network.prefix);
    const expiresAt = table?.expiryOf(network) ?? -Infinity;
    return expiresAt === -Infinity ? null : { id: table!.foundId, expiresAt };
  }

  /** Removes the entry for exactly this network, and says whether there was one. */
  delete(network: Network): boolean {
    const tables = this.tablesFor(network);
    const table = tables.find(({ prefix }) => prefix === network.prefix);
    if (table === undefined || !table.delete(network)) return false;
    if (table.size === 0) tables.splice(tables.indexOf(table), 1);
    return true;
  }

  /** Whether an unexpired entry covers the address, or the whole of a range. */
  has(address: Network, now: number): boolean {
    for (const table of this.tablesFor(address)) {
      if (table.prefix <= address.prefix && table.expiryOf(address) > now) return true;
    }
    return false;
  }

  /** Of the unexpired entries that cover the address, the one that ends last; in a tie, the narrowest. */
  find(address: Network, now: number): RangeEntry | null {
    let id = 0;
    let expiresAt = now;
    for (const table of this.tablesFor(address)) {
      if (table.prefix > address.prefix) continue;
      const expiry = table.expiryOf(address);
      if (expiry > expiresAt) {
        id = table.foundId;
        expiresAt = expiry;
      }
    }
    return id === 0 ? null : { id, expiresAt };
  }

  private tablesFor({ family }: Network): PrefixTable[] {
    return family === 4 ? this.ipv4 : this.ipv6;
  }
}
