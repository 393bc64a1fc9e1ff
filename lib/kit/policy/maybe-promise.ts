// Synchronous rules must stay synchronous, so the engine chains on values that may or may not be promises.

export type MaybePromise<Value> = Value | PromiseLike<Value>;

export function isPromise<Value>(value: MaybePromise<Value>): value is PromiseLike<Value> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === "function";
}

/**
 * The cheap test, for a value of the engine's own. `andThen` and `mapAll` turn any thenable from policy code into a
 * native promise, so none gets this far.
 */
export function isPending<Value>(value: MaybePromise<Value>): value is PromiseLike<Value> {
  return value instanceof Promise;
}

export function andThen<Value, Next>(
  value: MaybePromise<Value>,
  next: (value: Value) => MaybePromise<Next>,
): MaybePromise<Next> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

/** `map`, waiting for the results only if one of them is a promise. */
export function mapAll<Item, Result>(
  items: readonly Item[],
  map: (item: Item) => MaybePromise<Result>,
): MaybePromise<Result[]> {
  const results: MaybePromise<Result>[] = [];
  try {
    for (const item of items) results.push(map(item));
  } catch (error) {
    results.forEach(abandon);
    throw error;
  }
  return results.some(isPromise) ? Promise.all(results) : (results as Result[]);
}

/** Nobody will wait for this value, and its failure must not end the process as an unhandled rejection. */
export function abandon(value: unknown): void {
  if (isPromise(value)) value.then(undefined, () => undefined);
}
