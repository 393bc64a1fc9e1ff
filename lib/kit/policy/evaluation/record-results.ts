import { stableKey } from "../caching/codec.ts";
import { memo } from "../caching/memo.ts";
import type { Node } from "../conditions/node.ts";
import { isPending, type MaybePromise } from "../maybe-promise.ts";

/**
 * By content, so that two copies of a row share an answer and a changed row gets a new one.
 * A record whose content cannot be read, such as a class instance, stands for itself.
 */
export function identify(record: object): string | object {
  try {
    return stableKey(record);
  } catch {
    return record;
  }
}

/** What one record rule has said about each record. */
export class RecordResults {
  readonly #results = new Map<string | object, MaybePromise<Node>>();

  get(key: string | object, run: () => MaybePromise<Node>): MaybePromise<Node> {
    if (typeof key === "string" || this.#results.has(key)) return memo(this.#results, key, run);
    // Such a record may change unnoticed. Its answer is kept only if it had to be waited for, because `prepare`
    // would otherwise be of no use.
    const result = run();
    return isPending(result) ? memo(this.#results, key, () => result) : result;
  }
}
