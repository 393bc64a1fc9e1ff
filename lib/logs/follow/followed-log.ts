import { openSync, statSync } from "node:fs";
import { messageOf } from "@/lib/errors";
import { Cursor, type Place, type Sign } from "./cursor";
import { openRotated, type Rotated, rotatedFiles } from "./rotated";

/** A server goes on writing to a renamed file until it is told to open the new one. */
const LINGER_MS = 5 * 60_000;
/** Some programs give a packed file the old time in whole seconds. */
const SLACK_MS = 1000;

type Saved = Place & { changed: number };
type SavedEarlier = Saved & { first?: Sign | undefined; hasMore?: boolean };
export type LogPlace = { live: Saved | null; earlier: SavedEarlier[]; since: number };

/** One log under its name, through every rotation: the live file, and earlier ones that may hold unread lines. */
export class FollowedLog {
  #live: Cursor | undefined;
  #earlier: Cursor[] = [];
  /** Rotated files that were last changed by this time are accounted for. */
  #since: number;

  constructor(
    readonly path: string,
    private readonly say: (text: string) => void,
    start: LogPlace | "start" | "end",
  ) {
    this.#live = this.#open();
    this.#since = typeof start === "object" ? start.since : (rotatedFiles(path).at(-1)?.changed ?? 0);
    if (start === "end") this.#live?.moveToEnd();
    if (typeof start !== "object") return;
    for (const { first, hasMore, ...place } of start.earlier)
      if (!this.#findAgain(place, first) && hasMore)
        say(`warning: a rotated file of ${path} is gone. Its lines that were not read yet are lost.`);
    const { live } = start;
    if (live && this.#live?.place.inode === live.inode && this.#live.holds(live)) this.#live.place = live;
    else this.#catchUp(live);
  }

  get isGone(): boolean {
    return !this.#live && this.#earlier.length === 0;
  }

  place(): LogPlace {
    // The time is as of the last read: the file may have been emptied and written again since.
    const saved = (cursor: Cursor): Saved => ({
      ...cursor.place,
      changed: Math.min(cursor.lastRead, cursor.changed),
    });
    return {
      live: this.#live ? saved(this.#live) : null,
      earlier: this.#earlier.map((cursor) => ({
        ...saved(cursor),
        first: cursor.place.offset === 0 ? cursor.firstSign() : undefined,
        hasMore: cursor.stats().size > cursor.place.offset,
      })),
      since: this.#since,
    };
  }

  read(): string[] | null {
    this.#noticeRotation();
    for (const cursor of this.#earlier) {
      const lines = cursor.read();
      this.#accountFor(cursor);
      if (lines) return lines;
      if (Date.now() - cursor.lastRead < LINGER_MS) continue;
      this.#earlier = this.#earlier.filter((other) => other !== cursor);
      cursor.close();
    }
    return this.#live?.read() ?? null;
  }

  close(): void {
    for (const cursor of [...this.#earlier, this.#live]) cursor?.close();
  }

  #open(): Cursor | undefined {
    return statSync(this.path, { throwIfNoEntry: false })?.isFile()
      ? new Cursor(openSync(this.path, "r"))
      : undefined;
  }

  #noticeRotation(): void {
    const old = this.#live;
    const isRenamed = statSync(this.path, { throwIfNoEntry: false })?.ino !== old?.place.inode;
    // An empty file shows no sign of having been filled, copied and emptied.
    if (!isRenamed && (!old || old.holds())) return old?.place.offset === 0 ? this.#catchUp(null) : undefined;
    const place = this.place().live;
    this.#live = this.#open();
    if (old) this.say(`${this.path} was rotated.`);
    if (old && isRenamed && old.holds()) {
      old.lastRead = Date.now();
      this.#earlier.push(old);
      this.#catchUp(null);
    } else {
      old?.close();
      this.#catchUp(place);
    }
  }

  /** Takes up the rotated file that has `place`, and any that came and went after it. */
  #catchUp(place: Saved | null): void {
    const isBegun = place !== null && place.offset > 0;
    const found = isBegun ? this.#findAgain(place) : undefined;
    if (isBegun && !found)
      this.say(
        `warning: ${this.path} was emptied or replaced, and no copy is beside it. Any lines that were not read yet are lost.`,
      );
    const rest = found?.unfinished();
    if (rest?.length && this.#live?.place.inode === place!.inode) {
      // The copy was made in the middle of a line.
      this.#live.lineStart = rest;
      this.#live.place.midLine = true;
    }
    for (const cursor of this.#earlier) this.#accountFor(cursor);
    for (const file of rotatedFiles(this.path)) {
      if (file.changed <= this.#since + 0.01 || this.#earlier.some(({ place }) => place.inode === file.inode))
        continue;
      const cursor = this.#tryOpen(file);
      // It may be a copy of the live file, which is yet to be emptied.
      if (cursor && this.#live?.bytes(0, 4096).subarray(0, cursor.stats().size).equals(cursor.bytes(0, 4096)))
        cursor.close();
      else if (cursor) this.#earlier.push(cursor);
    }
  }

  #findAgain(place: Saved, sign: Sign = place): Cursor | undefined {
    const files = rotatedFiles(this.path).filter(({ changed }) => changed >= place.changed - SLACK_MS);
    const same = files.filter(({ inode }) => inode === place.inode);
    for (const file of sign.offset > 0 ? [...same, ...files] : same) {
      const cursor = this.#earlier.some((other) => other.place.inode === file.inode)
        ? undefined
        : this.#tryOpen(file);
      if (cursor?.holds(sign)) {
        cursor.place = { ...place, inode: file.inode };
        this.#earlier.push(cursor);
        return cursor;
      }
      cursor?.close();
    }
    return undefined;
  }

  #tryOpen(file: Rotated): Cursor | undefined {
    try {
      return openRotated(file);
    } catch (error) {
      this.say(`warning: ${file.path} cannot be read, so its lines are lost: ${messageOf(error)}`);
      this.#since = Math.max(this.#since, file.changed);
      return undefined;
    }
  }

  #accountFor(cursor: Cursor): void {
    this.#since = Math.max(this.#since, cursor.changed);
  }
}
