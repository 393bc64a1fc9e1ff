import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** What is sorted in memory at once: few enough lines not to hold up requests. */
const RUN_LINES = 16_384;
const RUN_LENGTH = 4_000_000;
const BLOCK_LENGTH = 24_000;

interface Block {
  position: number;
  size: number;
}

/** A place in one sorted run: its block in memory, and those still on disk. */
interface Cursor {
  lines: string[];
  at: number;
  blocks: Block[];
}

/** Takes any number of lines and gives them back sorted, holding all but a few megabytes in a temporary file. */
export class SortedSpool {
  count = 0;
  #lines: string[] = [];
  #length = 0;
  readonly #runs: Block[][] = [];
  #file: FileHandle | undefined;
  #size = 0;

  /** A line must be well-formed text with no line feed. */
  async add(lines: string[]): Promise<void> {
    for (const line of lines) {
      this.#lines.push(line);
      this.#length += line.length;
    }
    this.count += lines.length;
    if (this.#lines.length >= RUN_LINES || this.#length >= RUN_LENGTH) await this.#spill();
  }

  /** Merges the runs, `atOnce` lines at a time. */
  async *read(atOnce: number): AsyncGenerator<string[]> {
    const heap: Cursor[] = this.#lines.length > 0 ? [{ lines: this.#lines.sort(), at: 0, blocks: [] }] : [];
    for (const [first, ...blocks] of this.#runs)
      heap.push({ lines: await this.#load(first!), at: 0, blocks });
    heap.sort((a, b) => (precedes(a, b) ? -1 : 1));

    let lines: string[] = [];
    while (heap.length > 0) {
      const least = heap[0]!;
      lines.push(least.lines[least.at++]!);
      if (least.at === least.lines.length) {
        const block = least.blocks.shift();
        if (block) Object.assign(least, { lines: await this.#load(block), at: 0 });
        else {
          heap[0] = heap.at(-1)!;
          heap.pop();
        }
      }
      sinkRoot(heap);
      if (lines.length === atOnce || heap.length === 0) {
        yield lines;
        lines = [];
      }
    }
  }

  async close(): Promise<void> {
    await this.#file?.close();
  }

  async #spill(): Promise<void> {
    const file = (this.#file ??= await openNameless());
    const lines = this.#lines.sort();
    this.#lines = [];
    this.#length = 0;
    const blocks: Block[] = [];
    const buffers: Buffer[] = [];
    for (let start = 0, end = 0; start < lines.length; start = end) {
      for (let length = 0; end < lines.length && length < BLOCK_LENGTH; end++) length += lines[end]!.length;
      const bytes = Buffer.from(lines.slice(start, end).join("\n"));
      buffers.push(bytes);
      blocks.push({ position: this.#size, size: bytes.length });
      this.#size += bytes.length;
    }
    await file.appendFile(Buffer.concat(buffers));
    this.#runs.push(blocks);
  }

  async #load({ position, size }: Block): Promise<string[]> {
    const { buffer, bytesRead } = await this.#file!.read(Buffer.allocUnsafe(size), 0, size, position);
    if (bytesRead !== size) throw new Error("The import's temporary file was cut short.");
    return buffer.toString().split("\n");
  }
}

/** Without a name the file goes with the process, however that ends. */
async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `doorward-import-${randomUUID()}`);
  const file = await open(path, "ax+", 0o600);
  await unlink(path);
  return file;
}

function precedes(a: Cursor, b: Cursor): boolean {
  return a.lines[a.at]! < b.lines[b.at]!;
}

function sinkRoot(heap: Cursor[]): void {
  for (let parent = 0, child = 1; child < heap.length; parent = child, child = 2 * parent + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1]!, heap[child]!)) child++;
    const sinking = heap[parent]!;
    if (!precedes(heap[child]!, sinking)) return;
    heap[parent] = heap[child]!;
    heap[child] = sinking;
  }
}
