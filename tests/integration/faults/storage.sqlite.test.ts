import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { readSettings } from "@/lib/config/settings";
import { openCore } from "@/lib/server/open-core";
import { backUp } from "@/lib/server/maintenance";
import { eventually, scratchFolder } from "../../support/processes";
import { apiOf, installationForTest, nthAddress } from "../../support/scenario";

test("on a full disk blocks hold, health and doctor name the cause, and it recovers", async ({ skip }) => {
  const disk = scratchFolder();
  onTestFinished(() => fs.rmSync(disk, { recursive: true }));
  skip(spawnSync("mount", ["-t", "tmpfs", "-o", "size=16m", "tmpfs", disk]).status !== 0, "needs to mount");
  onTestFinished(() => void execFileSync("umount", ["--lazy", disk]));
  const { createKey, start, run } = await installationForTest({ env: { DOORWARD_DATA_DIR: disk } });
  const key = await createKey("admin");
  const server = await start();
  const api = apiOf(server, key);
  await api.block("203.0.113.7");

  // Until its log has to grow, SQLite can go on writing.
  new Database(join(disk, "doorward.db")).exec("PRAGMA wal_checkpoint(TRUNCATE)").close();
  expect(() => fs.writeFileSync(join(disk, "filler"), Buffer.alloc(17e6))).toThrow("ENOSPC");
  const full = expect.stringContaining("disk is full");
  await eventually(async () => {
    const { status, json } = await api.health();
    expect([status, json.problems]).toEqual([
      503,
      expect.arrayContaining([{ part: "storage", message: full }]),
    ]);
  }, 10_000);
  let tried = 0;
  await eventually(async () =>
    expect(await api.block(nthAddress(tried++))).toMatchObject({ status: 503, json: { message: full } }),
  );
  expect([await api.gate("203.0.113.7"), await api.gate("203.0.113.9")]).toEqual([403, 204]);

  // A warning that cannot be written to the database still reaches doctor.
  for (let n = 0; n < 5; n++) await server.request("/login", { headers: { "x-forwarded-for": "192.0.2.1" } });
  await eventually(async () =>
    expect((await run(["doctor"])).stdout).toMatch(/^fail +database .*disk is full[^]*^warn +proxies/m),
  );
  fs.rmSync(join(disk, "filler"));
  await api.recovers();
  expect((await api.block("203.0.113.8")).status).toBe(201);
  await server.stop();
});

async function closedDatabase() {
  const installation = await installationForTest({ env: { DOORWARD_LOG_LEVEL: "silent" } });
  await (
    await openCore(installation.settings, {})
  )();
  return { ...installation, file: join(installation.settings.DOORWARD_DATA_DIR, "doorward.db") };
}

test.for<[string, (whole: Buffer) => Buffer]>([
  ["empty", (whole) => whole.subarray(0, 0)],
  ["cut in half", (whole) => whole.subarray(0, whole.length / 2)],
  ["short of a few bytes", (whole) => whole.subarray(0, -100)],
  ["overwritten in the middle", (whole) => whole.fill(7, whole.length - 8192, whole.length - 4096)],
])("a database file that is %s is refused, and left as it is", async ([, damage]) => {
  const { file, start } = await closedDatabase();
  const damaged = damage(fs.readFileSync(file));
  fs.writeFileSync(file, damaged);
  await expect(start()).rejects.toThrow(/is damaged.*backup/s);
  expect(fs.readFileSync(file).equals(damaged)).toBe(true);
});

test("a backup removes what killed ones left, and not the file of one that is running", async () => {
  const { folder, settings } = await closedDatabase();
  const dead = spawnSync(process.execPath, ["-e", ""]).pid;
  const kept = [
    `running.db.doorward-${process.ppid}-0a1b2c3d.partial`,
    "film.0a1b2c3d.partial",
    "notes.partial",
  ];
  const killed = [`monday.db.doorward-${dead}-0a1b2c3d.partial`, "copy.db.0a1b2c3d.partial"];
  for (const name of [...kept, ...killed, `${killed[0]}-journal`]) fs.writeFileSync(join(folder, name), "");
  await backUp(readSettings(settings), join(folder, "copy.db"));
  expect(fs.readdirSync(folder).sort()).toEqual(["copy.db", "data", ...kept].sort());
});
