/** A text that was added up from many pieces keeps them all alive, so it is turned into bytes while it is short. */
const LONGEST_PENDING = 8192;
const MOST_BYTES_A_CHARACTER = 3;

/** Collects many short texts as UTF-8, in memory that is used again. */
export class TextBuffer {
  #bytes = Buffer.alloc(0);
  #used = 0;
  #pending = "";

  add(text: string): void {
    this.#pending += text;
    if (this.#pending.length > LONGEST_PENDING) this.#encode();
  }

  /** All that was added since the last call. The next `add` may write over it. */
  take(): Uint8Array {
    this.#encode();
    const taken = this.#bytes.subarray(0, this.#used);
    this.#used = 0;
    return taken;
  }

  #encode(): void {
    const needed = this.#used + MOST_BYTES_A_CHARACTER * this.#pending.length;
    if (needed > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * needed);
    this.#used += this.#bytes.write(this.#pending, this.#used);
    this.#pending = "";
  }
}
