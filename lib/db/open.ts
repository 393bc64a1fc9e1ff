import type { Settings } from "@/lib/config/settings";
import type { Driver } from "./driver";

/** Opens and migrates the database that the settings name, loading only that database's driver. */
export async function openDatabase(settings: Pick<Settings, "databaseUrl" | "dataDir">): Promise<Driver> {
  if (settings.databaseUrl) return (await import("./postgres")).openPostgres(settings.databaseUrl);
  return (await import("./sqlite")).openSqlite(settings.dataDir);
}
