import { setImmediate } from "node:timers/promises";
import { TooLargeError } from "@/lib/errors";
import { decode, type Encoding } from "./decode";
import { unpack } from "./unpack";

/** Little enough to parse in a few milliseconds. */
const SLICE_BYTES = 16_384;

/**
 * The text of a file that someone handed in, whatever its packing and encoding, in small chunks. The event
 * loop gets a turn before each, so a large file does not hold up requests.
 */
export class TextFile implements AsyncIterable<string> {
  /** As far as the file has been read. Windows-1252 is a guess, made on meeting bytes that are not UTF-8. */
  encoding: Encoding = "utf-8";
  /** Of the file as it was handed in, so that it can be compared with its size. */
  bytesRead = 0;
  /** More than `bytesRead` where the file is packed. */
  bytesUnpacked = 0;

  constructor(
    private readonly bytes: AsyncIterable<Uint8Array>,
    /** May be changed while the file is read, once its start has shown what it is. */
    public maxBytes: number,
    private readonly sliceBytes = SLICE_BYTES,
  ) {}

  [Symbol.asyncIterator](): AsyncIterator<string> {
    return decode(this.sliced(unpack(this.counted())), (encoding) => (this.encoding = encoding));
  }

  private async *counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of this.bytes) {
      checkSize(this.bytesRead + chunk.length, this.maxBytes);
      for (const slice of slices(chunk, this.sliceBytes)) {
        this.bytesRead += slice.length;
        yield slice;
      }
    }
  }

  private async *sliced(unpacked: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of unpacked) {
      this.bytesUnpacked += chunk.length;
      checkSize(this.bytesUnpacked, this.maxBytes, "Unpacked, the file");
      for (const slice of slices(chunk, this.sliceBytes)) {
        await setImmediate();
        yield slice;
      }
    }
  }
}

export function checkSize(bytes: number, maxBytes: number, subject = "The file"): void {
  if (bytes > maxBytes) {
    const limit = (maxBytes / 2 ** 20).toLocaleString("en-US");
    throw new TooLargeError(`${subject} is larger than ${limit} MB. Split it into smaller files.`);
  }
}

function* slices(chunk: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < chunk.length; at += size) yield chunk.subarray(at, at + size);
}
