// Where a process posts its warnings while the database takes no writes: files that this user's other processes on
// this machine can read. They are in memory where the system offers that, since the cause may be a full disk.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { settings } from "@/lib/config/settings";

const user = process.getuid?.();

function folder(): string {
  const { databaseUrl, dataDir } = settings();
  // Anyone can list the name, so no password goes into it.
  const database = databaseUrl?.replace(/\/\/.*@|password=[^&]*/g, "") ?? resolve(dataDir);
  const hash = createHash("sha256").update(database).digest("hex").slice(0, 16);
  return join(fs.existsSync("/dev/shm") ? "/dev/shm" : tmpdir(), `doorward-${user ?? ""}-${hash}`);
}

/** Another user could have made the folder first. */
function isOurs(path: string): boolean {
  const found = fs.lstatSync(path, { throwIfNoEntry: false });
  return found?.isDirectory() === true && (user === undefined || found.uid === user);
}

function files(): string[] {
  const path = folder();
  return isOurs(path) ? fs.readdirSync(path).map((name) => join(path, name)) : [];
}

/** Also removes what killed processes left more than `keptMs` ago. */
export function writeLocalNotice(id: string, text: string, keptMs: number): void {
  const path = folder();
  fs.mkdirSync(path, { recursive: true, mode: 0o700 });
  if (!isOurs(path)) throw new Error(`${path} belongs to another user.`);
  fs.writeFileSync(join(path, id), text);
  fs.renameSync(join(path, id), join(path, `${id}.json`));
  for (const file of files()) {
    const written = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - written > keptMs) fs.rmSync(file, { force: true });
  }
}

export function removeLocalNotice(id: string): void {
  const path = folder();
  if (!isOurs(path)) return;
  fs.rmSync(join(path, `${id}.json`), { force: true });
  unlessGone(() => fs.rmdirSync(path));
}

export function readLocalNotices(): string[] {
  return (unlessGone(files) ?? [])
    .filter((file) => file.endsWith(".json"))
    .flatMap((file) => unlessGone(() => fs.readFileSync(file, "utf8")) ?? []);
}

/** Other processes add and remove their files at any moment. */
function unlessGone<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (/^(ENOENT|ENOTEMPTY|EEXIST)$/.test((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}
