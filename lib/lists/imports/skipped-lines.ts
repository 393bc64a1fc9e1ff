import type { SkippedLine } from "../formats";
import { SortedSpool } from "./sorted-spool";

const DIGITS = 10;

/** The lines that an import left out, in the order of the file. There can be millions. */
export class SkippedLines {
  readonly #spool = new SortedSpool();

  get count(): number {
    return this.#spool.count;
  }

  add(skipped: SkippedLine[]): Promise<void> {
    return this.#spool.add(
      skipped.map(({ line, reason }) => String(line).padStart(DIGITS, "0") + JSON.stringify(reason)),
    );
  }

  async *read(atOnce = 1000): AsyncGenerator<SkippedLine[]> {
    for await (const lines of this.#spool.read(atOnce)) {
      yield lines.map((text) => ({
        line: Number(text.slice(0, DIGITS)),
        reason: JSON.parse(text.slice(DIGITS)) as string,
      }));
    }
  }

  async first(count: number): Promise<SkippedLine[]> {
    for await (const skipped of this.read(count)) return skipped;
    return [];
  }

  close(): Promise<void> {
    return this.#spool.close();
  }
}
