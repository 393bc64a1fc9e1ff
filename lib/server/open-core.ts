import { deployment, deploymentSlot } from "@/lib/config/deployment";
import { type Environment, readSettings, type Settings, settingsSlot } from "@/lib/config/settings";
import { driverSlot } from "@/lib/db";
import { openDatabase } from "@/lib/db/open";
import { installBuiltInRoles } from "@/lib/identity/roles/install-roles";
import type { DoorwardConfig } from "@/lib/kit/config";
import { DatabaseAttemptStore } from "@/lib/spam/attempts/database-store";
import { MemoryAttemptStore } from "@/lib/spam/attempts/memory-store";
import { OwnStore } from "@/lib/spam/attempts/own-store";
import type { Store } from "@/lib/spam/attempts/store";
import { storesSlot } from "@/lib/spam/attempts/stores";
import { MmdbAtlas } from "@/lib/spam/places/mmdb-atlas";
import { atlasSlot } from "@/lib/spam/places/place";
import { installDefaultSite } from "@/lib/sites/create-site";
import { loadConfig } from "./load-config";
import { openLog } from "./open-log";

export type Close = () => Promise<void>;

/** Opens what every command needs: the settings, the configuration, the migrated database and the attempt store. */
export async function openCore(
  environment: Environment = process.env,
  given?: DoorwardConfig,
): Promise<Close> {
  const closeBasics = await openBasics(environment, given);
  await installBuiltInRoles();
  await installDefaultSite();

  const database = new DatabaseAttemptStore(driverSlot.get());
  const own = deployment().attemptStore;
  const chosen: Store = own ? new OwnStore(own) : ((await storeNamedBy(settingsSlot.get())) ?? database);
  storesSlot.set({ chosen, database, strain: { waiting: 0, hangs: false } });

  return async () => {
    await chosen.close?.();
    await closeBasics();
  };
}

/** The settings, the configuration, the log and the database: all of it that the dashboard's process needs. */
export async function openBasics(
  environment: Environment = process.env,
  given?: DoorwardConfig,
): Promise<Close> {
  const settings = readSettings(environment);
  const config = given ?? (await loadConfig(process.cwd()));
  settingsSlot.set(settings);
  deploymentSlot.set(config);
  atlasSlot.set(settings.geoipDb && new MmdbAtlas(settings.geoipDb));
  openLog(settings.logLevel);

  const driver = await openDatabase(settings);
  driverSlot.set(driver);
  return () => driver.close();
}

async function storeNamedBy({ attemptStore, redisUrl, deadline }: Settings): Promise<Store | undefined> {
  if (attemptStore === "memory") return new MemoryAttemptStore();
  if (attemptStore !== "redis") return undefined;
  const { RedisAttemptStore } = await import("@/lib/spam/attempts/redis-store");
  return new RedisAttemptStore(redisUrl!, deadline);
}
