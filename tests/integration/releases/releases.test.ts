import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "@/lib/runtime/package-root";
import { db, driverSlot } from "@/lib/db";
import { openCore } from "@/lib/server/open-core";
import { signInOverHttp } from "../../support/http";
import { createInstallation } from "../../support/installation";
import { query } from "../../support/postgres";
import { RELEASES, rowsOf } from "./sample";

test.each(readdirSync(RELEASES))("what release %s stored opens whole", async (release) => {
  const sample = (name: string) => join(RELEASES, release, name);
  const { email, password, key, blocked, rows } = JSON.parse(readFileSync(sample("contents.json"), "utf8"));
  const installation = await createInstallation();
  onTestFinished(() => installation.remove());
  const { DOORWARD_DATABASE_URL: url, DOORWARD_DATA_DIR: dataDir } = installation.settings as Record<
    string,
    string
  >;
  if (url) await query(url, readFileSync(sample("postgresql.sql"), "utf8"));
  else cpSync(sample("doorward.db"), join(dataDir!, "doorward.db"));

  const close = await openCore({ ...installation.settings, DOORWARD_LOG_LEVEL: "silent" }, {});
  try {
    // A later release may add rows and columns.
    for (const [model, stored] of Object.entries<object[]>(rows)) {
      expect(stored, model).not.toEqual([]);
      expect(await rowsOf(model), model).toEqual(
        expect.arrayContaining(stored.map((row) => expect.objectContaining(row))),
      );
    }
    const applied = await db().$queryRaw<
      { name: string; checksum: string }[]
    >`SELECT migration_name AS name, checksum FROM _prisma_migrations`;
    for (const { name, checksum } of applied) {
      const sql = readFileSync(
        packagePath("prisma/migrations", driverSlot.get().provider, name, "migration.sql"),
      );
      expect(createHash("sha256").update(sql).digest("hex"), `${name} was edited`).toBe(checksum);
    }
  } finally {
    await close();
  }

  const server = await installation.start();
  for (const [ip, expected] of Object.entries(blocked)) {
    expect((await server.request(`/api/v1/check?ip=${ip}`, { key })).json, ip).toEqual({ blocked: expected });
  }
  const { cookie } = await signInOverHttp(server.url, email, password);
  expect((await server.request("/spam-reports?site=shop", { headers: { cookie: cookie! } })).text).toContain(
    "198.51.100.0/24",
  );
});
