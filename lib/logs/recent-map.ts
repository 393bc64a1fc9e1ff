/** A map that forgets its oldest entry when it is full, so that a log of any length fits in memory. */
export class RecentMap<Value> extends Map<string, Value> {
  readonly #most: number;

  constructor(most: number, entries: Iterable<[string, Value]> = []) {
    super();
    this.#most = most;
    for (const [key, value] of entries) this.set(key, value);
  }

  override set(key: string, value: Value): this {
    super.set(key, value);
    if (this.size > this.#most) this.delete(this.keys().next().value!);
    return this;
  }

  take(key: string): Value | undefined {
    const value = this.get(key);
    if (value !== undefined) this.delete(key);
    return value;
  }

  findKey(test: (key: string) => boolean): string | undefined {
    for (const key of this.keys()) if (test(key)) return key;
    return undefined;
  }
}
