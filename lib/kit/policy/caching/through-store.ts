import { DefinitionError } from "../errors.ts";
import { isPromise, andThen, type MaybePromise } from "../maybe-promise.ts";
import type { CacheOptions, CacheStore } from "./cache-store.ts";
import { decode, encode, stableKey, type Json } from "./codec.ts";

export interface StoreAccess {
  store: CacheStore | undefined;
  onStoreError(error: unknown): void;
}

/** A store that fails is a miss: computing the answer again is always right. */
export function throughStore<Value>(
  access: StoreAccess,
  keyParts: readonly unknown[],
  { ttlMs }: CacheOptions,
  compute: () => MaybePromise<Value>,
): MaybePromise<Value> {
  if (!Number.isFinite(ttlMs) || ttlMs <= 0) throw new DefinitionError("ttlMs must be a positive number.");
  // What no store could keep is refused without one too, or it would pass in tests and fail in production.
  const key = stableKey(keyParts);
  const { store } = access;
  if (store === undefined) {
    return andThen(compute(), (value) => {
      encode(value);
      return value;
    });
  }

  const read = (): MaybePromise<{ value: Value } | undefined> =>
    andThen(store.get(key), (text) =>
      typeof text === "string" ? { value: decode(JSON.parse(text) as Json) as Value } : undefined,
    );
  return andThen(tolerate(access, read), (hit) => {
    if (hit !== undefined) return hit.value;
    return andThen(compute(), (value) => {
      const text = JSON.stringify(encode(value));
      const written = tolerate(access, () => store.set(key, text, ttlMs));
      return andThen(written, () => value);
    });
  });
}

function tolerate<Value>(
  access: StoreAccess,
  work: () => MaybePromise<Value>,
): MaybePromise<Value | undefined> {
  const report = (error: unknown): undefined => void access.onStoreError(error);
  try {
    const result = work();
    return isPromise(result) ? Promise.resolve(result).catch(report) : result;
  } catch (error) {
    return report(error);
  }
}
