import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { chownSync, existsSync, readdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import pg from "pg";
import { eventually, findProgram, freePort, scratchFolder, stopProcess } from "./processes.ts";

const DEBIAN = "/usr/lib/postgresql";
export const initdb = findProgram(
  "initdb",
  existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin")) : [],
);

export async function query(url: string, sql: string) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

export async function createDatabase(serverUrl: string) {
  const url = new URL(serverUrl);
  url.pathname = `/test_${randomUUID().replaceAll("-", "")}`;
  await query(serverUrl, `CREATE DATABASE ${url.pathname.slice(1)}`);
  return url.href;
}

/** A server of our own on loopback. `durable: false` saves the tests the waits for the disk. */
export async function startPostgres({ durable = false } = {}) {
  const folder = scratchFolder();
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, stdio: "ignore" } as const;
  execFileSync(initdb!, ["-D", folder, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-sync"], options);
  const port = await freePort();
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  let child: ChildProcess;

  const start = async () => {
    const args = [
      "-D",
      folder,
      "-p",
      String(port),
      "-h",
      "127.0.0.1",
      "-k",
      folder,
      ...(durable ? [] : ["-F"]),
    ];
    child = spawn(join(dirname(initdb!), "postgres"), args, options);
    await eventually(() => query(url, "SELECT 1"));
  };
  const stop = () => stopProcess(child, "SIGINT");
  await start();
  return {
    url,
    folder,
    start,
    stop,
    async remove() {
      await stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
