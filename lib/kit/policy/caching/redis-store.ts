import { refuseUnknownOptions } from "../options.ts";
import type { CacheStore } from "./cache-store.ts";

/** The two commands that the store needs, as ioredis spells them. */
export interface RedisClient {
  get(key: string): Promise<string | null>;
  set(key: string, value: string, unit: "PX", ttlMs: number): Promise<unknown>;
}

export interface RedisStoreOptions {
  prefix?: string;
  /** How long to wait for Redis before running the rule instead. */
  timeoutMs?: number;
}

export function redisStore(client: RedisClient, options: RedisStoreOptions = {}): CacheStore {
  refuseUnknownOptions("redisStore()", options, ["prefix", "timeoutMs"]);
  const { prefix = "doorward:policy:", timeoutMs = 250 } = options;
  // Keys spell out the whole context, which may be long and is nobody else's business.
  const keyOf = async (key: string): Promise<string> => prefix + (await sha256(key));
  return {
    get: async (key) => within(timeoutMs, client.get(await keyOf(key))),
    set: async (key, value, ttlMs) =>
      within(timeoutMs, client.set(await keyOf(key), value, "PX", Math.ceil(ttlMs))),
  };
}

async function sha256(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function within<Value>(timeoutMs: number, command: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`Redis gave no answer in ${timeoutMs} ms.`)), timeoutMs);
    void command.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
