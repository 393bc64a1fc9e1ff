import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

export const PROVIDERS = /** @type {const} */ (["sqlite", "postgresql"]);

/**
 * The models for one database. A Prisma schema names a single provider, and ours names SQLite.
 * @param {string} provider
 * @param {string} [schema]
 * @returns {string}
 */
export function schemaFor(provider, schema = readFileSync("prisma/schema.prisma", "utf8")) {
  return schema
    .replace(/provider = "sqlite"/, `provider = "${provider}"`)
    .replace("../lib/db/generated/sqlite", `./${provider}`);
}

/** @returns {void} */
export function generateClients() {
  mkdirSync("lib/db/generated", { recursive: true });
  for (const provider of PROVIDERS) {
    const file = `lib/db/generated/${provider}.prisma`;
    writeFileSync(file, schemaFor(provider));
    execFileSync(process.execPath, ["node_modules/prisma/build/index.js", "generate", "--schema", file], {
      stdio: ["ignore", "ignore", "inherit"],
      // `generate` would download the native schema engine, which it never runs. Any executable stands in.
      env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" },
    });
  }
}
