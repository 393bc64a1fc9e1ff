import { existsSync, statSync } from "node:fs";
import Database from "better-sqlite3";
import { messageOf, UnavailableError } from "@/lib/errors";
import { faultOf, RESTORE } from "./storage-faults";

const SMALLEST_PAGE = 512;

export function damaged(file: string, how: string): UnavailableError {
  return new UnavailableError(`The database ${file} is damaged: ${how}. ${RESTORE}`);
}

/** What SQLite would pass over: it takes an empty file for a new database, and fills a cut page with zeros. */
export function requireWholeFile(file: string): void {
  const { size } = statSync(file);
  if (size === 0) throw damaged(file, "the file is empty (delete it only to start with nothing)");
  // A full disk can leave half a page that the log still holds whole.
  const logged = statSync(`${file}-wal`, { throwIfNoEntry: false })?.size;
  if (size % SMALLEST_PAGE !== 0 && !logged) throw damaged(file, "the file is cut short");
}

/** Reads every page, so it takes time in proportion to the file. */
export function requireSoundPages(file: string): void {
  if (!existsSync(file)) return;
  requireWholeFile(file);
  const connection = new Database(file, { timeout: 5000 });
  try {
    const verdict = connection.pragma("quick_check(1)", { simple: true }) as string;
    if (verdict !== "ok") throw damaged(file, verdict.split("\n").at(-1)!);
  } catch (error) {
    throw faultOf(error)?.part === "damage" ? damaged(file, messageOf(error)) : error;
  } finally {
    connection.close();
  }
}
