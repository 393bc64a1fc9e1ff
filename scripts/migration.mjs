// npm run migration -- NAME
// Writes a migration for each database, from the schema as it was at the last commit of a migration to the
// schema as it is now. It uses Prisma's WebAssembly engine, which needs no download and no database.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import { PROVIDERS, schemaFor } from "./prisma.mjs";

const name = process.argv[2] ?? "";
if (!/^[a-z0-9_]+$/.test(name))
  throw new Error("Name the migration in snake case: npm run migration -- NAME");

const wasm = readFileSync("node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm");
const { instance } = await WebAssembly.instantiate(wasm, { "./schema_engine_bg.js": bindings });
bindings.__wbg_set_wasm(instance.exports);
/** @type {() => void} */ (instance.exports.__wbindgen_start)();

/** @type {(...args: string[]) => string} */
const git = (...args) => execFileSync("git", args, { encoding: "utf8" });
/** @type {(content: string) => import("@prisma/schema-engine-wasm").DiffTarget} */
const models = (content) => ({ tag: "schemaDatamodel", files: [{ path: "schema.prisma", content }] });

const migrated = existsSync("prisma/migrations")
  ? git("show", `${git("log", "-1", "--format=%H", "--", "prisma/migrations").trim()}:prisma/schema.prisma`)
  : null;
const stamp = new Date().toISOString().replace(/\D/g, "").slice(0, 14);
const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaBetterSqlite3({ url: ":memory:" }));

for (const provider of PROVIDERS) {
  const engine = await bindings.SchemaEngine.new({ datamodels: undefined }, () => {}, adapter);
  const { stdout } = await engine.diff({
    from: migrated ? models(schemaFor(provider, migrated)) : { tag: "empty" },
    to: models(schemaFor(provider)),
    script: true,
    exitCode: null,
    filters: { externalTables: [], externalEnums: [] },
  });
  const folder = `prisma/migrations/${provider}/${stamp}_${name}`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/migration.sql`, stdout ?? "");
  writeFileSync(`prisma/migrations/${provider}/migration_lock.toml`, `provider = "${provider}"\n`);
  console.log(`${folder}/migration.sql`);
}
