import { formatNetwork, fullPrefix, type Network } from "@/lib/address";

/** `endsAt` is by this machine's clock: Infinity for no end, and 0 for a block that is lifted. */
export type Block = { network: Network; endsAt: number };

/** The blocks of one prefix length, by first address. They cannot overlap. */
export type BlockSet = { name: string; family: 4 | 6; prefix: number; ends: Map<string, number> };

/** Blocks, grouped as the kernel holds them. */
export class Blocks {
  readonly sets = new Map<string, BlockSet>();

  constructor(blocks: Block[] = []) {
    for (const block of blocks) this.put(block);
  }

  put({ network, endsAt }: Block): void {
    const { family, words, prefix } = network;
    const address = formatNetwork({ family, words, prefix: fullPrefix(family) });
    this.#setOf(family, prefix).ends.set(address, endsAt);
  }

  /** Takes over the ends in `change`, and forgets what it lifts. */
  apply(change: Blocks): void {
    for (const { family, prefix, ends } of change.sets.values()) {
      const held = this.#setOf(family, prefix).ends;
      for (const [address, endsAt] of ends) {
        if (endsAt === 0) held.delete(address);
        else held.set(address, endsAt);
      }
    }
  }

  countAt(now: number): number {
    let count = 0;
    for (const { ends } of this.sets.values()) for (const endsAt of ends.values()) if (endsAt > now) count++;
    return count;
  }

  #setOf(family: 4 | 6, prefix: number): BlockSet {
    const name = `ipv${family}_${prefix}`;
    if (!this.sets.has(name)) this.sets.set(name, { name, family, prefix, ends: new Map() });
    return this.sets.get(name)!;
  }
}
