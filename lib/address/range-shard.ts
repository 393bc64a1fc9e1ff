const random = crypto.getRandomValues(new Int32Array(2));
const SEED = random[0]!;
const SALT = random[1]!;

/** The seeds differ in each process, so nobody can prepare addresses that pile up in one run of slots. */
export function hashKey(words: Uint32Array, start: number, length: number): number {
  let hash = SEED;
  for (let at = start; at < start + length; at++) {
    hash ^= words[at]!;
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b) + SALT;
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hash ^= hash >>> 16;
  }
  return hash;
}

const SMALLEST = 4;
// A slot's 32-bit words: two for the expiry as a float, the id (0 in a free slot), then the key.
const ID = 2;
const KEY = 3;

/**
 * A hash table with linear probing in one buffer, from a key of a fixed number of words to an id and an
 * expiry. An IPv4 slot takes 16 bytes, and the garbage collector has nothing to trace.
 */
export class RangeShard {
  size = 0;
  private readonly keyLength: number;
  private readonly stride: number;
  private mask = SMALLEST - 1;
  private words: Uint32Array;
  private floats: Float64Array;

  constructor(keyLength: number) {
    this.keyLength = keyLength;
    // An even stride keeps each slot's float aligned.
    this.stride = (KEY + keyLength + 1) & ~1;
    this.words = new Uint32Array(SMALLEST * this.stride);
    this.floats = new Float64Array(this.words.buffer);
  }

  get byteLength(): number {
    return this.words.byteLength;
  }

  /** The slot that holds `key`, or else the free one where it belongs. */
  slotOf(key: Uint32Array, hash: number): number {
    const { words, stride, mask, keyLength } = this;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const base = slot * stride;
      if (words[base + ID] === 0) return slot;
      let same = 0;
      while (same < keyLength && words[base + KEY + same] === key[same]) same++;
      if (same === keyLength) return slot;
    }
  }

  /** 0 for a free slot. */
  idAt(slot: number): number {
    return this.words[slot * this.stride + ID]!;
  }

  expiryAt(slot: number): number {
    return this.floats[(slot * this.stride) >>> 1]!;
  }

  /** True if the key is new. */
  set(key: Uint32Array, hash: number, id: number, expiresAt: number): boolean {
    const base = this.slotOf(key, hash) * this.stride;
    const isNew = this.words[base + ID] === 0;
    this.floats[base >>> 1] = expiresAt;
    this.words[base + ID] = id;
    if (!isNew) return false;

    for (let at = 0; at < this.keyLength; at++) this.words[base + KEY + at] = key[at]!;
    const slots = this.mask + 1;
    if (++this.size * 4 > slots * 3) this.resize(slots * 2);
    return true;
  }

  /** True if the key was there. */
  delete(key: Uint32Array, hash: number): boolean {
    const { words, stride, mask } = this;
    let hole = this.slotOf(key, hash);
    if (this.idAt(hole) === 0) return false;

    // Entries that had probed past the hole move back into it, which makes tombstones needless.
    for (let slot = (hole + 1) & mask; this.idAt(slot) !== 0; slot = (slot + 1) & mask) {
      const home = hashKey(words, slot * stride + KEY, this.keyLength) & mask;
      if (((slot - home) & mask) >= ((slot - hole) & mask)) {
        words.copyWithin(hole * stride, slot * stride, (slot + 1) * stride);
        hole = slot;
      }
    }
    words[hole * stride + ID] = 0;

    const slots = mask + 1;
    if (--this.size * 8 < slots && slots > SMALLEST) this.resize(slots / 2);
    return true;
  }

  private resize(slots: number): void {
    const { words: old, stride } = this;
    const words = new Uint32Array(slots * stride);
    const mask = slots - 1;
    for (let base = 0; base < old.length; base += stride) {
      if (old[base + ID] === 0) continue;
      let slot = hashKey(old, base + KEY, this.keyLength) & mask;
      while (words[slot * stride + ID] !== 0) slot = (slot + 1) & mask;
      for (let at = 0; at < stride; at++) words[slot * stride + at] = old[base + at]!;
    }
    this.mask = mask;
    this.words = words;
    this.floats = new Float64Array(words.buffer);
  }
}
