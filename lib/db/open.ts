import { setFlagsFromString } from "node:v8";
import type { Settings } from "@/lib/config/settings";
import type { Driver } from "./driver";
import { namedFault } from "./storage-faults";

/** Opens and migrates the database that the settings name, loading only that database's driver. */
export async function openDatabase(
  settings: Pick<Settings, "databaseUrl" | "dataDir" | "deadline">,
): Promise<Driver> {
  // Prisma's query compiler is WebAssembly. V8 would optimize much of it after the first few queries, which costs
  // a command as much processor time as all else that it does. This waits until a function is really busy.
  setFlagsFromString("--wasm-tiering-budget=100000000");
  const driver = settings.databaseUrl
    ? await (await import("./postgres")).openPostgres(settings.databaseUrl, settings.deadline)
    : await (await import("./sqlite")).openSqlite(settings.dataDir);
  const named = (error: unknown): never => {
    throw namedFault(error);
  };
  return {
    ...driver,
    write: (work) => driver.write(work).catch(named),
    recordAttempts: (attempts) => driver.recordAttempts(attempts).catch(named),
  };
}
