import { type Network, networkOfKey, RangeIndex, rangeKey, rangeKeyBounds, widen } from "@/lib/address";

const NO_REPORTS: readonly number[] = [];

/**
 * The ranges that are cut out of a site's reports. An allow rule is cut out of all of them, until its end. A pass
 * is cut out too, and is then a block by itself for as long as a report that it is not for covers it.
 */
export class Holes {
  readonly #allowed = new RangeIndex();
  /** By range key, the ids of the reports that the range has a pass for. */
  readonly #passes = new Map<string, number[]>();
  /** Just one for each family, unless `DOORWARD_IPV6_PREFIX` was changed. */
  readonly #passPrefixes = { 4: new Set<number>(), 6: new Set<number>() };
  readonly #ends = new Map<string, number>();
  #sorted: string[] | undefined;

  addAllowRule(range: Network, id: number, expiresAt: number): void {
    this.#allowed.set(range, id, expiresAt);
    this.#ends.set(rangeKey(range), expiresAt);
    this.#sorted = undefined;
  }

  addPass(key: string, reportId: number | null): void {
    const { family, prefix } = networkOfKey(key);
    this.#passPrefixes[family].add(prefix);
    this.#passes.set(key, (this.#passes.get(key) ?? []).concat(reportId ?? []));
    this.#sorted = undefined;
  }

  /** Whether the whole range lies in one allow rule. */
  allow(range: Network, now: number): boolean {
    return this.#allowed.has(range, now);
  }

  /** Whether this very range has a pass. */
  isPass(range: Network): boolean {
    return this.#passes.size > 0 && this.#passes.has(rangeKey(range));
  }

  /** The ids of the reports that a pass exempts the whole range from. */
  exemptions(range: Network): readonly number[] {
    if (this.#passes.size === 0) return NO_REPORTS;
    return [...this.#passPrefixes[range.family]].flatMap((prefix) =>
      prefix > range.prefix ? [] : (this.#passes.get(rangeKey(widen(range, prefix))) ?? []),
    );
  }

  /** Whether a hole lies in the range, or is equal to it. */
  lieIn(range: Network, now: number): boolean {
    return !this.#isEmpty && !this.inside(range, now).next().done;
  }

  /** Whether a smaller hole lies in the range, which is then given as pieces. */
  split(range: Network, now: number): boolean {
    if (this.#isEmpty) return false;
    for (const hole of this.inside(range, now)) if (hole.prefix > range.prefix) return true;
    return false;
  }

  get #isEmpty(): boolean {
    return this.#ends.size === 0 && this.#passes.size === 0;
  }

  /** The holes in a range, or equal to it. */
  *inside(range: Network, now: number): Generator<Network> {
    if (this.#isEmpty) return;
    const keys = (this.#sorted ??= [...new Set([...this.#ends.keys(), ...this.#passes.keys()])].sort());
    const { first, last } = rangeKeyBounds(range);
    let low = 0;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (keys[middle]! < first) low = middle + 1;
      else high = middle;
    }
    for (; low < keys.length && keys[low]! <= last; low++)
      if (this.#passes.has(keys[low]!) || this.#ends.get(keys[low]!)! > now) yield networkOfKey(keys[low]!);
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

/** The pieces of a range that its holes may have made blocks. */
export function* piecesOf(range: Network, holes: Holes, now: number): Generator<Network> {
  for (const hole of holes.inside(range, now)) {
    yield* piecesAround(hole, range.prefix);
    if (holes.isPass(hole)) yield hole;
  }
}

/** What is left of the range of this prefix length around a hole, in the fewest pieces. */
export function piecesAround(hole: Network, prefix: number): Network[] {
  return stepsTo(hole, prefix).map(otherHalf);
}
