import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "@/lib/runtime/package-root";
import { UnavailableError } from "@/lib/errors";
import type { Provider } from "./provider";

/** Prisma's own table, so that its commands agree with ours on what has been applied. */
export function ledgerTable(provider: Provider): string {
  const time = provider === "sqlite" ? "DATETIME" : "TIMESTAMPTZ";
  return `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
    "id" VARCHAR(36) PRIMARY KEY NOT NULL,
    "checksum" VARCHAR(64) NOT NULL,
    "finished_at" ${time},
    "migration_name" VARCHAR(255) NOT NULL,
    "logs" TEXT,
    "rolled_back_at" ${time},
    "started_at" ${time} NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "applied_steps_count" INTEGER NOT NULL DEFAULT 0
  )`;
}

export const APPLIED_QUERY = `SELECT "migration_name" FROM "_prisma_migrations" WHERE "finished_at" IS NOT NULL`;

/** The scripts still to run. Each ends by entering itself in the ledger. */
export function pendingMigrations(provider: Provider, applied: string[]): string[] {
  const folder = packagePath("prisma", "migrations", provider);
  const known = readdirSync(folder)
    .filter((name) => /^\d+_\w+$/.test(name))
    .sort();
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new UnavailableError(
      `The database is from a newer release of Doorward (it has the migration ${unknown}). Nothing was changed; upgrade Doorward.`,
    );
  }
  return known
    .filter((name) => !applied.includes(name))
    .map((name) => {
      const sql = readFileSync(join(folder, name, "migration.sql"), "utf8");
      const checksum = createHash("sha256").update(sql).digest("hex");
      return `${sql};
        INSERT INTO "_prisma_migrations" ("id", "checksum", "finished_at", "migration_name", "applied_steps_count")
        VALUES ('${randomUUID()}', '${checksum}', CURRENT_TIMESTAMP, '${name}', 1);`;
    });
}
