import { type Network, networkOfKey, RangeIndex, rangeKey, rangeKeyBounds, widen } from "@/lib/address";

/** The ranges that are cut out of a site's reports, each until its end. Every allow rule is one. */
export class Holes {
  readonly #index = new RangeIndex();
  readonly #ends = new Map<string, number>();
  #sorted: string[] | undefined;

  add(range: Network, id: number, expiresAt: number): void {
    this.#index.set(range, id, expiresAt);
    this.#ends.set(rangeKey(range), expiresAt);
    this.#sorted = undefined;
  }

  /** Whether the whole range lies in one hole. */
  cover(range: Network, now: number): boolean {
    return this.#index.has(range, now);
  }

  /** Whether any of the range's addresses lies in a hole. */
  touch(range: Network, now: number): boolean {
    return this.#ends.size > 0 && (this.cover(range, now) || !this.inside(range, now).next().done);
  }

  /** The holes in a range, or equal to it. */
  *inside(range: Network, now: number): Generator<Network> {
    if (this.#ends.size === 0) return;
    const keys = (this.#sorted ??= [...this.#ends.keys()].sort());
    const { first, last } = rangeKeyBounds(range);
    let low = 0;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (keys[middle]! < first) low = middle + 1;
      else high = middle;
    }
    for (; low < keys.length && keys[low]! <= last; low++)
      if (this.#ends.get(keys[low]!)! > now) yield networkOfKey(keys[low]!);
  }

  /** When the next hole closes by itself, or Infinity. */
  nextEnd(after: number): number {
    let next = Infinity;
    for (const end of this.#ends.values()) if (end > after && end < next) next = end;
    return next;
  }
}

/** The range that makes one twice the size with this one. */
export function otherHalf({ family, words, prefix }: Network): Network {
  const [at, bit] = [(prefix - 1) >>> 5, 1 << (31 - ((prefix - 1) & 31))];
  return { family, prefix, words: words.map((word, index) => (index === at ? (word ^ bit) >>> 0 : word)) };
}

/** The hole, and each range around it that is narrower than this prefix length. */
export function stepsTo(hole: Network, prefix: number): Network[] {
  return Array.from({ length: hole.prefix - prefix }, (_, step) => widen(hole, prefix + step + 1));
}

/** What is left of the range of this prefix length around a hole, in the fewest pieces. */
export function piecesAround(hole: Network, prefix: number): Network[] {
  return stepsTo(hole, prefix).map(otherHalf);
}
