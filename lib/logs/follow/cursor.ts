import { closeSync, fstatSync, readSync, type Stats } from "node:fs";
import { LONGEST_LINE } from "@/lib/text/lines";
import { withoutEnding } from "../log-lines";
import { digest } from "./state-file";

/** Each step costs a request and several writes to disk, here and at the server. */
export const STEP_BYTES = 1024 * 1024;
const MARK_BYTES = 1024;
const LINE_FEED = 10;

/** By this a file is known again under another name, as a copy or gzipped. */
export interface Sign {
  offset: number;
  /** A digest of the bytes before the offset. */
  mark: string;
}

export interface Place extends Sign {
  inode: number;
  /** The offset is inside a line, whose rest must not be read as a line of its own. */
  midLine: boolean;
}

/** Reads the whole lines of an open file. A line that is half written is left for later. */
export class Cursor {
  place: Place;
  /** The start of the line that the place is inside, where another file has it. */
  lineStart: Buffer | undefined;
  lastRead = Date.now();

  constructor(
    private readonly file: number,
    /** The gzipped file that this one was unpacked from. */
    private readonly packed?: { inode: number; changed: number },
  ) {
    this.place = { inode: packed?.inode ?? fstatSync(file).ino, offset: 0, mark: digest(""), midLine: false };
  }

  get changed(): number {
    return this.packed?.changed ?? this.stats().mtimeMs;
  }

  stats(): Stats {
    return fstatSync(this.file);
  }

  bytes(from: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(Math.max(0, length));
    return buffer.subarray(0, readSync(this.file, buffer, 0, buffer.length, from));
  }

  /** Whether this file has what was read up to there. */
  holds({ offset, mark }: Sign = this.place): boolean {
    return digest(this.#before(offset)) === mark;
  }

  /** Its first bytes, for a file of which nothing is read yet. */
  firstSign(): Sign {
    const first = this.bytes(0, MARK_BYTES);
    return { offset: first.length, mark: digest(first) };
  }

  /** What follows the last line break. */
  unfinished(): Buffer {
    const { size } = this.stats();
    const end = this.bytes(Math.max(0, size - STEP_BYTES), Math.min(size, STEP_BYTES));
    return end.subarray(end.lastIndexOf(LINE_FEED) + 1);
  }

  moveToEnd(): void {
    const { size } = this.stats();
    const end = this.bytes(Math.max(0, size - STEP_BYTES), Math.min(size, STEP_BYTES));
    const offset = size - end.length + end.lastIndexOf(LINE_FEED) + 1;
    const before = this.#before(offset);
    this.place = {
      ...this.place,
      offset,
      mark: digest(before),
      midLine: offset > 0 && before.at(-1) !== LINE_FEED,
    };
  }

  /** Null if there is nothing new, or if the file is not what it was. */
  read(): string[] | null {
    const { offset, mark, midLine } = this.place;
    const behind = Math.min(offset, MARK_BYTES);
    // One read for both, so that the file cannot be emptied between the check and the lines.
    const all = this.bytes(offset - behind, behind + Math.min(STEP_BYTES, this.stats().size - offset));
    if (all.length <= behind || digest(all.subarray(0, behind)) !== mark) return null;
    const fresh = all.subarray(behind);
    // A writer that does not append leaves a hole of zeros in a file that was emptied.
    const hole = fresh[0] === 0 ? (fresh.findIndex((byte) => byte !== 0) + 1 || fresh.length + 1) - 1 : 0;
    const whole = fresh.lastIndexOf(LINE_FEED) + 1;
    const isEndless = hole === 0 && whole === 0 && fresh.length === STEP_BYTES;
    const taken = hole || (isEndless ? fresh.length : whole);
    if (taken === 0) return null;

    const end = behind + taken;
    const next = { offset: offset + taken, mark: digest(all.subarray(Math.max(0, end - MARK_BYTES), end)) };
    this.place = { ...this.place, ...next, midLine: hole > 0 ? midLine : isEndless };
    this.lastRead = Date.now();
    if (hole > 0) return [];
    const bytes = fresh.subarray(0, taken);
    const text = (this.lineStart ? Buffer.concat([this.lineStart, bytes]) : bytes).toString();
    const lines = isEndless ? [text.padEnd(LONGEST_LINE + 1)] : text.slice(0, -1).split("\n");
    if (midLine && !this.lineStart) lines.shift();
    this.lineStart = undefined;
    return lines.map((line) => withoutEnding(line));
  }

  close(): void {
    closeSync(this.file);
  }

  #before(offset: number): Buffer {
    return this.bytes(Math.max(0, offset - MARK_BYTES), Math.min(offset, MARK_BYTES));
  }
}
