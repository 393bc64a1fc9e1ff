import { checkCacheOptions, type CacheOptions } from "../caching/cache-store.ts";
import { stableKey } from "../caching/codec.ts";
import { memo } from "../caching/memo.ts";
import { throughStore, type StoreAccess } from "../caching/through-store.ts";
import { andThen, type MaybePromise } from "../maybe-promise.ts";
import { identify } from "./record-results.ts";

/** All that the code behind a value could see, and so all that the value may depend on. */
export interface ValueKey {
  policy: string | null;
  key: unknown;
  context: object;
  record: object | undefined;
}

/** The values that one authorizer has been given through `cached`. */
export class CachedValues {
  readonly #access: StoreAccess;
  readonly #values = new Map<string, MaybePromise<{ value: unknown }>>();
  readonly #numbers = new Map<string | object, number>();

  constructor(access: StoreAccess) {
    this.#access = access;
  }

  async get<Value>(
    { policy, key, context, record }: ValueKey,
    compute: () => MaybePromise<Value>,
    options: CacheOptions | undefined,
  ): Promise<Value> {
    checkCacheOptions(options);
    const load = (): MaybePromise<Value> =>
      options === undefined
        ? compute()
        : throughStore(this.#access, ["value", policy, key, context, record], options, compute);
    const local = stableKey([policy, key, this.#number(context), record && this.#number(record)]);
    const box = await memo(this.#values, local, () => andThen(load(), (value) => ({ value })));
    return box.value as Value;
  }

  /** Within one authorizer an object needs no stable key: it can stand for itself. */
  #number(value: object): number {
    const identity = identify(value);
    if (!this.#numbers.has(identity)) this.#numbers.set(identity, this.#numbers.size);
    return this.#numbers.get(identity)!;
  }
}
