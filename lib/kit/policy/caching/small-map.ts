interface Entry<Key, Value> {
  key: Key;
  value: Value | undefined;
  next: Entry<Key, Value> | undefined;
}

const LISTED = 6;

/** Most requests ask only a few rules, and for so few a list costs less than making and filling a `Map`. */
export class SmallMap<Key, Value> {
  #first: Entry<Key, Value> | undefined;
  #listed = 0;
  #rest: Map<Key, Value | undefined> | undefined;

  get(key: Key): Value | undefined {
    return this.#entry(key)?.value ?? this.#rest?.get(key);
  }

  set(key: Key, value: Value | undefined): void {
    const entry = this.#entry(key);
    if (entry !== undefined) entry.value = value;
    else if (this.#listed === LISTED) (this.#rest ??= new Map()).set(key, value);
    else {
      this.#first = { key, value, next: this.#first };
      this.#listed++;
    }
  }

  delete(key: Key): void {
    this.set(key, undefined);
  }

  #entry(key: Key): Entry<Key, Value> | undefined {
    let entry = this.#first;
    while (entry !== undefined && entry.key !== key) entry = entry.next;
    return entry;
  }
}
