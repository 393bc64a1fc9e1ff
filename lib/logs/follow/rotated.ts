import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { closeSync, openSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { Cursor } from "./cursor";

/** What logrotate and its kin add to a name: `.1`, `-20300131`, `.old`, and then perhaps `.gz`. */
export const ROTATED = /(?:[._-]\d[\d._-]*|\.old)(?:\.gz)?$/;

export type Rotated = { path: string; inode: number; changed: number };

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The earlier files of a log, oldest first. */
export function rotatedFiles(log: string): Rotated[] {
  const [folder, base] = [dirname(log), basename(log)];
  const names = namesIn(folder).filter(
    (name) => name.startsWith(base) && ROTATED.exec(name.slice(base.length))?.index === 0,
  );
  return names
    .filter((name) => !name.endsWith(".gz") || !names.includes(name.slice(0, -3)))
    .flatMap((name) => {
      const stats = statSync(join(folder, name), { throwIfNoEntry: false });
      return stats?.isFile() ? { path: join(folder, name), inode: stats.ino, changed: stats.mtimeMs } : [];
    })
    .sort((a, b) => a.changed - b.changed || b.path.localeCompare(a.path, "en", { numeric: true }));
}

/** A gzipped file is unpacked into one that has no name, and goes when it is closed. */
export function openRotated({ path, ...packed }: Rotated): Cursor {
  if (!path.endsWith(".gz")) return new Cursor(openSync(path, "r"));
  const scratch = join(tmpdir(), `doorward-${randomUUID()}`);
  const file = openSync(scratch, "wx+", 0o600);
  rmSync(scratch);
  try {
    execFileSync("gzip", ["-dc", "--", path], { stdio: ["ignore", file, "pipe"] });
    return new Cursor(file, packed);
  } catch (error) {
    closeSync(file);
    throw error;
  }
}
