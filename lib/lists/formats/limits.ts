import { TooLargeError } from "@/lib/errors";
import { checkSize, type TextFile } from "@/lib/text/text-file";

export const MAX_LIST_BYTES = 200 * 2 ** 20;
export const MAX_LIST_ENTRIES = 2_000_000;
/** Lists pack to a tenth, and exports whose reasons are all the same to a hundredth. */
const MOST_PACKED = { ratio: 300, fromBytes: 8 * 2 ** 20 };
/** A range takes some 25 characters to write, and in published lists makes a block or two. */
const MOST_BLOCKS = { perByte: 0.5, from: 100_000, inAll: 1_000_000 };

/** Unless `maxBytes` and `maxEntries` are given, an export of Doorward's may be of any size. */
export interface ListLimits {
  /** The file's size, where it is known, so that one too large is refused from its first lines. */
  size?: number;
  maxBytes?: number;
  /** Skipped lines count too, since a caller keeps those as well. */
  maxEntries?: number;
}

/** Stops a file that is too large, or that is small and would grow beyond reason. */
export class Limits {
  readonly #maxEntries: number;
  #entries = 0;
  #skipped = 0;
  #blocks = 0;

  constructor(
    private readonly file: TextFile,
    { size = 0, maxBytes, maxEntries }: ListLimits,
    isExport: boolean,
  ) {
    file.maxBytes = maxBytes ?? (isExport ? Infinity : MAX_LIST_BYTES);
    this.#maxEntries = maxEntries ?? (isExport ? Infinity : MAX_LIST_ENTRIES);
    checkSize(size, file.maxBytes);
  }

  async *watch(text: AsyncIterable<string>): AsyncGenerator<string> {
    for await (const chunk of text) {
      const { bytesUnpacked, bytesRead } = this.file;
      if (bytesUnpacked > MOST_PACKED.fromBytes && bytesUnpacked > bytesRead * MOST_PACKED.ratio)
        throw new TooLargeError(
          `The file unpacks to more than ${MOST_PACKED.ratio} times its size, which no list does.`,
        );
      yield chunk;
    }
  }

  count(entries: number, skipped: number): void {
    this.#entries += entries;
    this.#skipped += skipped;
    if (this.#entries + this.#skipped > this.#maxEntries) throw tooMany(this.#maxEntries);
    if (this.#skipped > MAX_LIST_ENTRIES) throw tooMany(MAX_LIST_ENTRIES);
  }

  countBlocks(blocks: number): void {
    this.#blocks += blocks;
    const most = MOST_BLOCKS.from + this.file.bytesUnpacked * MOST_BLOCKS.perByte;
    if (this.#blocks > Math.min(most, MOST_BLOCKS.inAll))
      throw new TooLargeError(
        "The file's ranges split into too many CIDR blocks. Split it into smaller files, or write the ranges as CIDR.",
      );
  }
}

function tooMany(most: number): TooLargeError {
  return new TooLargeError(
    `The file has more than ${most.toLocaleString("en-US")} entries. Split it into smaller files.`,
  );
}
