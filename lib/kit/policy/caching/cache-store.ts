import type { MaybePromise } from "../maybe-promise.ts";
import { refuseUnknownOptions } from "../options.ts";

/** Where answers are kept across requests. */
export interface CacheStore {
  get(key: string): MaybePromise<string | null | undefined>;
  set(key: string, value: string, ttlMs: number): MaybePromise<unknown>;
}

export interface CacheOptions {
  ttlMs: number;
}

export function checkCacheOptions(options: CacheOptions | undefined): void {
  refuseUnknownOptions("The cache", options, ["ttlMs"]);
}

/** Computes a value once per authorizer, or with `ttlMs` once per context across requests. */
export type Cached = <Value>(
  key: unknown,
  compute: () => MaybePromise<Value>,
  options?: CacheOptions,
) => Promise<Value>;
