import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { signInOverHttp } from "../../support/http";
import { PASSWORD } from "../../support/installation";
import { apiOf, installationForTest, nthAddress, onPostgres } from "../../support/scenario";

if (!onPostgres)
  test("a backup taken under writes is consistent, and restores to a working installation", async () => {
    const installation = await installationForTest();
    const key = await installation.createKey("admin");
    await installation.createUser("admin@example.com", "admin");
    const api = apiOf(await installation.start(), key);
    await api.block("203.0.113.7");

    let writing = true;
    const writer = (async () => {
      for (let n = 0; writing; n++) expect((await api.block(nthAddress(n))).status).toBe(201);
    })();
    await installation.cli("backup", "copy.db").finally(() => (writing = false));
    await writer;
    await api.block("203.0.113.8");

    const file = join(installation.folder, "copy.db");
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(readdirSync(installation.folder).sort()).toEqual(["copy.db", "data"]);
    const copy = new Database(file, { readonly: true });
    const one = (sql: string) => copy.prepare(sql).pluck().get();
    expect(one("PRAGMA integrity_check")).toBe("ok");
    expect(one("SELECT count(*) FROM SpamReport")).toBeGreaterThan(1);
    expect(one("SELECT count(*) FROM AuditEvent WHERE action = 'spamReport.create'")).toBe(
      one("SELECT count(*) FROM SpamReport"),
    );
    copy.close();

    const restored = join(installation.folder, "restored");
    mkdirSync(restored);
    copyFileSync(file, join(restored, "doorward.db"));
    const server = await installation.start({ env: { DOORWARD_DATA_DIR: restored } });
    const again = apiOf(server, key);
    expect([await again.gate("203.0.113.7"), await again.gate("203.0.113.8")]).toEqual([403, 204]);
    expect((await again.block("203.0.113.9")).status).toBe(201);
    expect((await signInOverHttp(server.url, "admin@example.com", PASSWORD)).cookie).toBeDefined();
  });

if (!onPostgres)
  test("a backup overwrites nothing, and does not pass off a wrong folder as an installation", async () => {
    const { folder, run, cli } = await installationForTest();
    const refused = (text: string) => ({ code: 1, stdout: "", stderr: expect.stringContaining(text) });
    expect(await run(["backup", "copy.db"])).toEqual(refused("there is no database at"));
    expect(existsSync(join(folder, "data"))).toBe(false);

    await cli("block", "203.0.113.7");
    writeFileSync(join(folder, "copy.db"), "");
    expect(await run(["backup", "copy.db"])).toEqual(refused("already exists"));
    expect(readFileSync(join(folder, "copy.db"), "utf8")).toBe("");
    expect(await run(["backup", "missing/copy.db"])).toEqual(refused("cannot write"));

    writeFileSync(join(folder, "data", "doorward.db"), "not a database ".repeat(100));
    expect(await run(["backup", "other.db"])).toEqual(refused("Cannot back up"));
    expect(readdirSync(folder).sort()).toEqual(["copy.db", "data"]);
  });

if (onPostgres)
  test("a backup of PostgreSQL points to pg_dump", async () => {
    const { run } = await installationForTest();
    expect(await run(["backup", "copy.db"])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("pg_dump"),
    });
  });
