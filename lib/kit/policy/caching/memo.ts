import { isPending, type MaybePromise } from "../maybe-promise.ts";

interface Table<Key, Value> {
  set(key: Key, value: Value): unknown;
  delete(key: Key): unknown;
}

/**
 * Computes once per key. A promise is shared while it is in flight and then replaced by its value, so that a
 * synchronous caller can use it. A failure is forgotten.
 */
export function memo<Key, Value>(
  cache: Map<Key, MaybePromise<Value>>,
  key: Key,
  compute: () => MaybePromise<Value>,
): MaybePromise<Value> {
  const known = cache.get(key);
  return known ?? remember(cache, key, compute());
}

export function remember<Key, Value>(
  cache: Table<Key, MaybePromise<Value>>,
  key: Key,
  value: MaybePromise<Value>,
): MaybePromise<Value> {
  if (!isPending(value)) {
    cache.set(key, value);
    return value;
  }
  const pending = Promise.resolve(value);
  cache.set(key, pending);
  pending.then(
    (settled) => cache.set(key, settled),
    () => cache.delete(key),
  );
  return pending;
}
