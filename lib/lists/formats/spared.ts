import { type Network, networkOfKey, rangeKey, rangeKeyBounds } from "@/lib/address";

/** The networks that a file lets in. Their keys sort by address, so those inside a range stand together. */
export class Spared {
  readonly #lines = new Map<string, number>();
  readonly #keys: string[] = [];
  #isSorted = true;

  get size(): number {
    return this.#keys.length;
  }

  add(network: Network, line: number): void {
    const key = rangeKey(network);
    if (this.#lines.has(key)) return;
    this.#lines.set(key, line);
    this.#keys.push(key);
    this.#isSorted = false;
  }

  inside(range: Network, lastLine: number): { network: Network; line: number } | null {
    if (this.size === 0) return null;
    const keys = this.#isSorted ? this.#keys : this.#keys.sort();
    this.#isSorted = true;
    const { first, last } = rangeKeyBounds(range);
    let [at, end] = [0, keys.length];
    while (at < end) {
      const middle = (at + end) >> 1;
      if (keys[middle]! < first) at = middle + 1;
      else end = middle;
    }
    for (; at < keys.length && keys[at]! <= last; at++) {
      const line = this.#lines.get(keys[at]!)!;
      if (line <= lastLine) return { network: networkOfKey(keys[at]!), line };
    }
    return null;
  }
}
