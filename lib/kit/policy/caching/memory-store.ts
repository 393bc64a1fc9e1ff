import { refuseUnknownOptions } from "../options.ts";
import type { CacheStore } from "./cache-store.ts";

/** A store for one process. When it is full, the entry written longest ago goes. */
export function memoryStore(options: { maxEntries?: number } = {}): CacheStore {
  refuseUnknownOptions("memoryStore()", options, ["maxEntries"]);
  const { maxEntries = 10_000 } = options;
  const entries = new Map<string, { value: string; expiresAt: number }>();
  return {
    get(key) {
      const entry = entries.get(key);
      if (entry !== undefined && entry.expiresAt > Date.now()) return entry.value;
      entries.delete(key);
      return undefined;
    },
    set(key, value, ttlMs) {
      entries.delete(key);
      entries.set(key, { value, expiresAt: Date.now() + ttlMs });
      if (entries.size > maxEntries) entries.delete(entries.keys().next().value!);
    },
  };
}
