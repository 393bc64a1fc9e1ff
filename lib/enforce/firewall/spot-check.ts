import type { BlockSet } from "./blocks";

const PER_SET = 100;
/** A block that is about to end may do so before nft looks. */
const ENDING_MS = 2000;
/** The kernel counts a timeout from when it got it, so it may hold a block a little longer. */
const LINGERING_MS = 60_000;

/**
 * Picks the elements to look for in the kernel, where listing them all would take seconds. Each call takes
 * the next few, so a flushed set is noticed at once and a single deleted element in time.
 */
export class SpotCheck {
  readonly #places = new WeakMap<BlockSet, Iterator<[string, number], undefined>>();

  /** On its way it forgets the blocks that ended a while ago. */
  next(set: BlockSet, now: number): string[] {
    const picked = new Set<string>();
    for (let left = set.ends.size; left > 0 && picked.size < PER_SET; left--) {
      const [address, endsAt] = this.#step(set);
      if (endsAt > now + ENDING_MS) picked.add(address);
      else if (endsAt < now - LINGERING_MS) set.ends.delete(address);
    }
    return [...picked];
  }

  #step(set: BlockSet): [string, number] {
    const entry = this.#places.get(set)?.next().value;
    if (entry) return entry;
    this.#places.set(set, set.ends.entries());
    return this.#step(set);
  }
}
