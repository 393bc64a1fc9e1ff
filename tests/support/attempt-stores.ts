import type { AttemptStore } from "@/lib/kit/config";

/** What a deployment might put in its configuration, written for release 0.1.0. */
function customStore(): AttemptStore {
  const all = new Map<string, number[]>();
  const held = (key, { now, windowMs }) => (all.get(key) ?? []).filter((time) => time >= now - windowMs);
  return {
    record(key, window) {
      const times = held(key, window);
      if (times.length >= window.limit) return null;
      return all.set(key, [...times, window.now]).get(key)!.length;
    },
    drain(key, window) {
      const times = held(key, window);
      return times.length >= window.limit && all.delete(key) ? times : null;
    },
    forget: (key) => void all.delete(key),
  };
}

export const STORE_SETUPS = {
  database: () => ({}),
  memory: () => ({ env: { DOORWARD_ATTEMPT_STORE: "memory" } }),
  custom: () => ({ config: { attemptStore: customStore() } }),
  ...(process.env.TEST_REDIS_URL && {
    redis: () => ({
      env: { DOORWARD_ATTEMPT_STORE: "redis", DOORWARD_REDIS_URL: process.env.TEST_REDIS_URL! },
    }),
  }),
};
