import { wordMask, type Network } from "./network";
import { hashKey, RangeShard } from "./range-shard";

/** Shards grow one at a time, so the longest pause is for rehashing a 64th of the entries. */
const SHARD_BITS = 6;

/** Shared by all tables, so that a lookup allocates nothing. */
const key = new Uint32Array(4);

/** The entries of one family and one prefix length. */
export class PrefixTable {
  size = 0;
  /** The id of the entry that the last successful `expiryOf` found. */
  foundId = 0;
  readonly prefix: number;
  private readonly keyLength: number;
  private readonly lastWordMask: number;
  private readonly shards = new Array<RangeShard | null>(2 ** SHARD_BITS).fill(null);

  constructor(prefix: number) {
    this.prefix = prefix;
    // Words past the prefix are always zero and need no room.
    this.keyLength = Math.max(1, Math.ceil(prefix / 32));
    this.lastWordMask = wordMask(prefix, this.keyLength - 1) | 0;
  }

  get byteLength(): number {
    return this.shards.reduce((sum, shard) => sum + (shard?.byteLength ?? 0), 0);
  }

  /** When the entry around `address` ends, or -Infinity if there is none. */
  expiryOf(address: Network): number {
    const hash = this.loadKey(address);
    const shard = this.shards[shardIndex(hash)] ?? null;
    if (shard === null) return -Infinity;
    const slot = shard.slotOf(key, hash);
    this.foundId = shard.idAt(slot);
    return this.foundId === 0 ? -Infinity : shard.expiryAt(slot);
  }

  set(network: Network, id: number, expiresAt: number): void {
    const hash = this.loadKey(network);
    const shard = (this.shards[shardIndex(hash)] ??= new RangeShard(this.keyLength));
    if (shard.set(key, hash, id, expiresAt)) this.size++;
  }

  delete(network: Network): boolean {
    const hash = this.loadKey(network);
    const deleted = this.shards[shardIndex(hash)]?.delete(key, hash) ?? false;
    if (deleted) this.size--;
    return deleted;
  }

  /** Puts the address, cut to this table's prefix, into `key` and returns its hash. */
  private loadKey({ words }: Network): number {
    const last = this.keyLength - 1;
    for (let at = 0; at < last; at++) key[at] = words[at]!;
    key[last] = words[last]! & this.lastWordMask;
    return hashKey(key, 0, this.keyLength);
  }
}

/** The top bits choose the shard, because the shard uses the bottom ones to choose a slot. */
function shardIndex(hash: number): number {
  return hash >>> (32 - SHARD_BITS);
}
