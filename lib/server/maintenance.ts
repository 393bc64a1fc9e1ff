// What works on the database as a whole. Each loads its drivers only when it runs.
import type { Settings } from "@/lib/config/settings";
import { InputError } from "@/lib/errors";

/** Gives the size of the backup in bytes. */
export async function backUp({ databaseUrl, dataDir }: Settings, file: string): Promise<number> {
  if (databaseUrl)
    throw new InputError("DOORWARD_DATABASE_URL", "is set, and this backs up SQLite only. Use pg_dump");
  return (await import("@/lib/db/backup")).backUpSqlite(dataDir, file);
}

export async function copyDatabase(
  { databaseUrl, dataDir }: Settings,
  onTable: (table: string, rows: number) => void,
): Promise<void> {
  if (!databaseUrl)
    throw new InputError("DOORWARD_DATABASE_URL", "is required: it names the PostgreSQL database to copy to");
  await (await import("@/lib/db/copy")).copyToPostgres(dataDir, databaseUrl, onTable);
}

/** Throws if the SQLite file is damaged anywhere. Too slow for every command, so it is for `start` and `doctor`. */
export async function requireSoundDatabase({ databaseUrl, dataDir }: Settings): Promise<void> {
  if (databaseUrl) return;
  const { sqliteFile } = await import("@/lib/db/sqlite-file");
  (await import("@/lib/db/sqlite-damage")).requireSoundPages(sqliteFile(dataDir));
}
