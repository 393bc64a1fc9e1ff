import { randomUUID } from "node:crypto";
import {
  closeSync,
  fsyncSync,
  linkSync,
  lstatSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import Database from "better-sqlite3";
import { InputError, messageOf, UnavailableError } from "@/lib/errors";
import { requireWholeFile } from "./sqlite-damage";
import { existingSqliteFile } from "./sqlite-file";

/**
 * Writes the database as it is at one moment, while others go on writing to it, and gives the copy's size.
 * It migrates nothing, so it can be run ahead of an upgrade. The file appears only once it is whole.
 */
export function backUpSqlite(dataDir: string, path: string): number {
  const source = existingSqliteFile(dataDir);
  const target = resolve(path);
  const partial = `${target}.doorward-${process.pid}-${randomUUID().slice(0, 8)}.partial`;
  const taken = new InputError("FILE", `${target} already exists, and nothing is overwritten`);
  const isTaken = (): boolean => lstatSync(target, { throwIfNoEntry: false }) !== undefined;

  let descriptor: number;
  try {
    if (isTaken()) throw taken;
    removeAbandoned(target);
    // The copy holds password hashes and the secret, so only its owner may read it.
    descriptor = openSync(partial, "wx", 0o600);
  } catch (error) {
    if (error === taken) throw taken;
    throw new InputError("FILE", `cannot write ${target} (${(error as NodeJS.ErrnoException).code})`);
  }
  try {
    snapshot(source, partial);
    fsyncSync(descriptor);
    try {
      linkSync(partial, target);
    } catch {
      // A link cannot replace a file that has appeared meanwhile, but not every file system has links.
      if (isTaken()) throw taken;
      renameSync(partial, target);
    }
    return statSync(target).size;
  } finally {
    closeSync(descriptor);
    rmSync(partial, { force: true });
  }
}

/** What killed backups left in the target's folder, under any name. Release 0.1.0 names no process in its own. */
function removeAbandoned(target: string): void {
  for (const name of readdirSync(dirname(target))) {
    const [, stem, pid] = /^(.+?)\.(?:doorward-(\d+)-)?[\da-f]{8}\.partial(-journal)?$/.exec(name) ?? [];
    const abandoned = pid ? !isRunning(Number(pid)) : stem === basename(target) || stem?.endsWith(".db");
    if (abandoned) rmSync(join(dirname(target), name), { force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    // In a container each backup may get the same number.
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** SQLite's backup API would start over at each write by the server. This reads in one transaction. */
function snapshot(source: string, target: string): void {
  let connection: Database.Database | undefined;
  try {
    requireWholeFile(source);
    connection = new Database(source, { readonly: true });
    connection.prepare("VACUUM INTO ?").run(target);
  } catch (error) {
    throw new UnavailableError(`Cannot back up ${source}: ${messageOf(error).replace(/\.$/, "")}.`, {
      cause: error,
    });
  } finally {
    connection?.close();
  }
}
